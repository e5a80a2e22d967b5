/**
 * What SGD, SAGA, consensus ADMM and dual coordinate ascent need of a problem: a sum Σₖ fₖ(x) + r(x), with one part fₖ
 * on each shard and a simple penalty r on the driver.
 */
@Internal
package io.dualgap.methods.split;

import io.dualgap.methods.Internal;
