/** Sparse matrices and vectors: Matrix Market, LIBSVM, and tables of entries. */
@Internal
package io.dualgap.formats.matrix;

import io.dualgap.methods.Internal;
