/** Methods for the saddle point of a convex-concave function. */
@Internal
package io.dualgap.methods.saddle;

import io.dualgap.methods.Internal;
