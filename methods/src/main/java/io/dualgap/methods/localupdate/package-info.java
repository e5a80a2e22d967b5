/**
 * SGD, SAGA, consensus ADMM and dual coordinate ascent: the driver's side of each, for any sum that is split over
 * shards.
 */
@Internal
package io.dualgap.methods.localupdate;

import io.dualgap.methods.Internal;
