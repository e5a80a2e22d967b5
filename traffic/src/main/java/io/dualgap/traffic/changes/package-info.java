/** Spans of time in which the readings contradict the routing: outages and changed weights. */
@Internal
package io.dualgap.traffic.changes;

import io.dualgap.methods.Internal;
