/**
 * Regularised finite sums over sharded rows, Σ ωᵢ ℓ(aᵢ · w) + r(w), with their bounds and their audit. Both {@code fit}
 * and {@code estimate} pose such sums.
 */
@Internal
package io.dualgap.methods.finitesum;

import io.dualgap.methods.Internal;
