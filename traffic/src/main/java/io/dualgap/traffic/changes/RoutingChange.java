package io.dualgap.traffic.changes;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Topology;
import java.io.Serializable;

/**
 * A span of slots in which the traffic did not take the network's routes.
 *
 * @param links the likely ones, the likeliest first
 * @param end the slot after the last
 */
@DefaultSerializer(JavaSerializer.class)
public record RoutingChange(Cause cause, int[] links, int first, int end) implements Serializable {
    /** What the readings point to. */
    public enum Cause {
        DOWN,
        UNREAD,
        WEIGHT
    }

    public boolean covers(int slot) {
        return first <= slot && slot < end;
    }

    /** What the readings of each of its slots do. */
    public String symptom(Topology topology) {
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

    public String describe(Topology topology, Ids times) {
        return "from " + Quoted.text(times.name(first)) + " to "
                + Quoted.text(times.name(end - 1)) + " (" + (end - first) + " of " + times.size()
                + " slots) " + symptom(topology)
                + ". The estimates of those slots are not to be trusted, and nothing is learned from them";
    }
}
