/** Priors from history and from the series of loads, and the intervals that history calibrates. */
@Internal
package io.dualgap.traffic.prior;

import io.dualgap.methods.Internal;
