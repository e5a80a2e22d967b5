/** Vectors as primitive arrays, sparse rows, and the few factorisations that methods need. */
@Internal
package io.dualgap.methods.linalg;

import io.dualgap.methods.Internal;
