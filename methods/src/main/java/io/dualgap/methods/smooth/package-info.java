/** Methods for smooth convex functions, and the oracles and line search that they share. */
@Internal
package io.dualgap.methods.smooth;

import io.dualgap.methods.Internal;
