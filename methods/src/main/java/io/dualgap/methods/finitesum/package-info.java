/**
 * Regularised finite sums over sharded rows, Σ ωᵢ ℓ(aᵢ · w) + r(w), and the four methods that do much local work in
 * each round: SGD, SAGA, consensus ADMM and dual coordinate ascent. Both {@code fit} and {@code estimate} pose such
 * sums.
 */
@Internal
package io.dualgap.methods.finitesum;

import io.dualgap.methods.Internal;
