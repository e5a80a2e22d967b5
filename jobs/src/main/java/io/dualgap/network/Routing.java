package io.dualgap.network;

import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.traffic.graph.Routes;
import org.apache.spark.api.java.JavaRDD;

/**
 * A network's routes in shards, not yet computed.
 *
 * @param destinations the destinations of each shard
 * @param shards one element a partition: the routes to each of its destinations, in order
 */
@Internal
public record Routing(Ranges destinations, JavaRDD<Routes[]> shards) {}
