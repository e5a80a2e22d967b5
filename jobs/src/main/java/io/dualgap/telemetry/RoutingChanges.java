package io.dualgap.telemetry;

import io.dualgap.network.Topology;
import io.dualgap.partitioning.Shared;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Finds the slots whose readings contradict the routing. Traffic is still conserved in them, so screening cannot. */
record RoutingChanges(List<RoutingChange> changes, List<String> warnings) {
    private static final int MAX_WARNINGS = 5;

    /** {@code means} are each row's mean over all the slots. */
    static RoutingChanges find(
            JavaRDD<SlotReadings> slots, Telemetry raw, Shared<Topology> topology, Conservation law, double[] means) {
        Topology network = topology.get();
        if (law.nodes() != network.nodes().size()) {
            return new RoutingChanges(List.of(), List.of());
        }
        LinkOutages outages = new LinkOutages(topology, law, means);
        List<RoutingChange> changes = new ArrayList<>();
        if (raw.timeline().slots() > 1) {
            JavaRDD<Surroundings<SlotReadings>> runs = Surroundings.of(
                    slots,
                    SlotReadings::slot,
                    raw.runs(),
                    slot -> slot - Expectation.REACH,
                    slot -> slot + Expectation.REACH);
            changes.addAll(outages.find(runs, raw.timeline().slots()));
            changes.addAll(WeightChanges.find(runs, topology, raw.timeline().slots(), List.copyOf(changes)));
        }
        List<String> warnings = new ArrayList<>();
        changes.stream()
                .sorted(Comparator.comparingInt(change -> change.first() - change.end()))
                .limit(MAX_WARNINGS)
                .forEach(change -> warnings.add(change.describe(network, raw.timeline())));
        if (changes.size() > MAX_WARNINGS) {
            warnings.add("the readings contradict the routing in " + (changes.size() - MAX_WARNINGS)
                    + " more spans, which slots.csv lists");
        }
        int[] unused = outages.throughout();
        if (unused.length > 0) {
            warnings.add("nothing ever crosses " + network.describeRows(unused)
                    + ", though shortest paths do; a link that is down must be left out of the links");
        }
        return new RoutingChanges(List.copyOf(changes), warnings);
    }

    /** Marks the slots that a change covers, with its links as the readings in conflict. */
    JavaRDD<SlotReadings> marked(JavaRDD<SlotReadings> slots, Shared<Topology> topology) {
        List<RoutingChange> all = changes;
        return slots.map(slot -> {
            List<SlotReadings.Finding> findings = all.stream()
                    .filter(change -> change.covers(slot.slot()))
                    .flatMap(change -> Arrays.stream(change.links())
                            .mapToObj(link -> new SlotReadings.Finding(link, false, change.symptom(topology.get()))))
                    .toList();
            return findings.isEmpty() ? slot : slot.rerouted(findings);
        });
    }

    BitSet slots() {
        BitSet covered = new BitSet();
        changes.forEach(change -> covered.set(change.first(), change.end()));
        return covered;
    }
}
