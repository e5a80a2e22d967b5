/** Priors from the series of loads alone, and the evidence for believing them. {@code LevelLearning} has the steps. */
@Internal
package io.dualgap.traffic.learning;

import io.dualgap.methods.Internal;
