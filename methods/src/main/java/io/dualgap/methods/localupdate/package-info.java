/**
 * The methods for a finite sum whose shards do much local work in each round: SGD and SAGA from an anchor, and
 * consensus ADMM and dual coordinate ascent on duals that the shards keep.
 */
@Internal
package io.dualgap.methods.localupdate;

import io.dualgap.methods.Internal;
