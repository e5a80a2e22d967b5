/** One slot's estimate: its problem, the dual that is solved, and the bounds on each demand. */
@Internal
package io.dualgap.traffic.linkload;

import io.dualgap.methods.Internal;
