/** Trip matrices on roads: their distribution, and their fit to counts. */
@Internal
package io.dualgap.traffic.trips;

import io.dualgap.methods.Internal;
