/** One slot's readings, held against conservation, capacities and the slots near by. */
@Internal
package io.dualgap.traffic.screening;

import io.dualgap.methods.Internal;
