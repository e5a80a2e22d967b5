/** The {@code rank} job: edge lists with any ids, and their PageRank. */
@Internal
package io.dualgap.rank;

import io.dualgap.methods.Internal;
