/** {@link io.dualgap.network.Network} and {@link io.dualgap.network.TrafficMatrix}, as jobs read and shard them. */
package io.dualgap.network;
