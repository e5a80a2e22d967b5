/** Priors from earlier matrices, and the intervals that those calibrate. */
@Internal
package io.dualgap.traffic.history;

import io.dualgap.methods.Internal;
