/**
 * The {@code estimate} job: the traffic matrix behind link loads. See {@link io.dualgap.estimate.TrafficEstimator}.
 *
 * <p>Throughout, x holds a demand for each pair and g its prior; A is the routing matrix and b the readings; y holds a
 * price for each reading, and t = Aᵀy is the price of each pair's route.
 */
package io.dualgap.estimate;
