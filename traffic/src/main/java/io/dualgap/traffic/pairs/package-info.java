/**
 * Pairs in shards of destinations, and the passes over them.
 *
 * <p>Here and in the packages built on it, x holds a demand for each pair and g its prior; A is the routing matrix and
 * b the readings; y holds a price for each reading, and t = Aᵀy is the price of each pair's route.
 */
@Internal
package io.dualgap.traffic.pairs;

import io.dualgap.methods.Internal;
