/** Methods for functional constraints, which find the multipliers along with the point. */
@Internal
package io.dualgap.methods.constrained;

import io.dualgap.methods.Internal;
