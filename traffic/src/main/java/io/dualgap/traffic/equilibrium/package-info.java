/** Equilibria of fixed trips on roads, over shards of origins. */
@Internal
package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.Internal;
