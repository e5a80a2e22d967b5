/** What surrounds every job's solves: the count of their work, checkpoints, and the check that they fit in memory. */
@Internal
package io.dualgap.solving;

import io.dualgap.methods.Internal;
