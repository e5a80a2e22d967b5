/**
 * Networks and the traffic on them: their files, shortest paths, and the routing operator that {@code estimate},
 * {@code route} and {@code generate} share. {@link io.dualgap.network.Network} and
 * {@link io.dualgap.network.TrafficMatrix} are the API.
 */
package io.dualgap.network;
