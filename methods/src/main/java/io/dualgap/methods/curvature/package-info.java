/** Methods that form a matrix: cubic Newton and the dense quasi-Newton updates. */
@Internal
package io.dualgap.methods.curvature;

import io.dualgap.methods.Internal;
