/** What the priors from history and from the loads share: their setting, and the constants that were tuned. */
@Internal
package io.dualgap.traffic.prior;

import io.dualgap.methods.Internal;
