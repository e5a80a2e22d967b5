/** The losses of linear models, each with what the methods need of it: slope, curvature, conjugate and dual step. */
@Internal
package io.dualgap.methods.loss;

import io.dualgap.methods.Internal;
