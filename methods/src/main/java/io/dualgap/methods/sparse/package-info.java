/** Sequential methods whose step reads a few entries of a sparse matrix and a few nodes of a tree. */
@Internal
package io.dualgap.methods.sparse;

import io.dualgap.methods.Internal;
