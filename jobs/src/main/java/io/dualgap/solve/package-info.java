/** The {@code solve} job: sparse matrices and vectors from files, and the problems that they pose. */
@Internal
package io.dualgap.solve;

import io.dualgap.methods.Internal;
