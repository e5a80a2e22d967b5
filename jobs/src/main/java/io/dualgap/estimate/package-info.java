/** The {@code estimate} job: the traffic matrix behind link loads. See {@link io.dualgap.estimate.TrafficEstimator}. */
package io.dualgap.estimate;
