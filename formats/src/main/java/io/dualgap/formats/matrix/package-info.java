/** Sparse matrices and vectors, from Matrix Market files and from tables. */
@Internal
package io.dualgap.formats.matrix;

import io.dualgap.methods.Internal;
