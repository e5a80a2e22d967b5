package io.dualgap.telemetry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.io.Quoted;
import io.dualgap.io.Timeline;
import io.dualgap.network.Topology;
import java.io.Serializable;

/**
 * A span of slots in which the traffic did not take the network's routes.
 *
 * @param links the likely ones, the likeliest first
 * @param end the slot after the last
 */
@DefaultSerializer(JavaSerializer.class)
record RoutingChange(Cause cause, int[] links, int first, int end) implements Serializable {
    enum Cause {
        DOWN,
        UNREAD,
        WEIGHT
    }

    boolean covers(int slot) {
        return first <= slot && slot < end;
    }

    /** What the readings of each of its slots do. */
    String symptom(Topology topology) {
        return "the readings contradict the routing: "
                + switch (cause) {
                    case DOWN ->
                        "nothing crosses " + topology.describeRows(links) + ", as when a link is down or costed out";
                    case UNREAD ->
                        "the loads take other routes while there is no reading of " + topology.describeRows(links)
                                + ", as when a link is down";
                    case WEIGHT ->
                        "the loads have moved as with another weight on " + (links.length > 1 ? "one or more of " : "")
                                + topology.describeRows(links);
                };
    }

    String describe(Topology topology, Timeline timeline) {
        return "from " + Quoted.text(timeline.times().name(first)) + " to "
                + Quoted.text(timeline.times().name(end - 1)) + " (" + (end - first) + " of " + timeline.slots()
                + " slots) " + symptom(topology)
                + ". The estimates of those slots are not to be trusted, and nothing is learned from them";
    }
}
