/** The log of a job's solves, and the checkpoints from which they continue. */
@Internal
package io.dualgap.partitioning.checkpoint;

import io.dualgap.methods.Internal;
