/** Methods that minimise the dual of an affinely constrained problem and recover the primal answer. */
@Internal
package io.dualgap.methods.dual;

import io.dualgap.methods.Internal;
