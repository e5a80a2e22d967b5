/** Problems posed by a sparse matrix in shards: linear systems, and strongly convex costs under linear constraints. */
@Internal
package io.dualgap.methods.system;

import io.dualgap.methods.Internal;
