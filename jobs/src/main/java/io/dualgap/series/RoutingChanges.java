package io.dualgap.series;

import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.partitioning.Shared;
import io.dualgap.telemetry.Telemetry;
import io.dualgap.traffic.changes.LinkOutages;
import io.dualgap.traffic.changes.LoadStep;
import io.dualgap.traffic.changes.RoutingChange;
import io.dualgap.traffic.changes.WeightChanges;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.Conservation;
import io.dualgap.traffic.screening.ExpectedLoads;
import io.dualgap.traffic.screening.SlotReadings;
import io.dualgap.traffic.screening.SlotWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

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
        int count = raw.timeline().slots();
        if (count > 1) {
            JavaRDD<SlotWindow<SlotReadings>> runs = SlotWindows.of(
                    slots,
                    SlotReadings::slot,
                    raw.runs(),
                    slot -> slot - ExpectedLoads.REACH,
                    slot -> slot + ExpectedLoads.REACH);
            changes.addAll(outagesOf(RoutingChange.Cause.DOWN, outages, runs, count));
            changes.addAll(outagesOf(RoutingChange.Cause.UNREAD, outages, runs, count));
            if (WeightChanges.canSearch(network, count)) {
                changes.addAll(newWeights(stepsBeside(changes, runs), topology, count));
            }
        }
        List<String> warnings = new ArrayList<>();
        changes.stream()
                .sorted(Comparator.comparingInt(change -> change.first() - change.end()))
                .limit(MAX_WARNINGS)
                .forEach(change ->
                        warnings.add(change.describe(network, raw.timeline().times())));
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

    private static List<RoutingChange> outagesOf(
            RoutingChange.Cause cause, LinkOutages outages, JavaRDD<SlotWindow<SlotReadings>> runs, int slots) {
        return LinkOutages.merged(
                runs.flatMap(run -> outages.edgesIn(run, cause).iterator())
                        .groupBy(LinkOutages.Edge::link)
                        .flatMap(link -> outages.outages(link._1(), link._2(), slots, cause)
                                .iterator())
                        .collect());
    }

    /** The steps that are neither in nor next to an outage. */
    private static JavaRDD<LoadStep> stepsBeside(List<RoutingChange> outages, JavaRDD<SlotWindow<SlotReadings>> runs) {
        BitSet explained = new BitSet();
        explained.set(0);
        outages.forEach(outage -> explained.set(Math.max(0, outage.first() - 1), outage.end() + 2));
        return runs.flatMap(run -> Batches.map(
                IntStream.range(run.first(), run.end())
                        .filter(own -> !explained.get(run.slots().get(own).slot()))
                        .iterator(),
                own -> LoadStep.at(run.slots(), own)));
    }

    private static List<RoutingChange> newWeights(JavaRDD<LoadStep> steps, Shared<Topology> topology, int slots) {
        steps.persist(StorageLevel.MEMORY_AND_DISK());
        try {
            SharedValue<Graph> graph = () -> topology.get().graph().orElseThrow();
            Set<Integer> likeliest =
                    steps.map(step -> new Tuple2<>(step.slot(), step.swap(graph.get()))).collect().stream()
                            .filter(swap -> swap._2() > 0)
                            .sorted(Comparator.comparingDouble(swap -> -swap._2()))
                            .limit(WeightChanges.stepsToDiagnose(topology.get()))
                            .map(Tuple2::_1)
                            .collect(Collectors.toSet());
            if (likeliest.isEmpty()) {
                return List.of();
            }
            List<WeightChanges.Diagnosis> diagnoses = steps
                    .filter(step -> likeliest.contains(step.slot()))
                    .flatMap(step ->
                            WeightChanges.diagnose(step, graph.get()).stream().iterator())
                    .collect()
                    .stream()
                    .sorted(Comparator.comparingDouble(each -> -each.support().total()))
                    .toList();
            return diagnoses.isEmpty()
                    ? List.of()
                    : WeightChanges.changes(
                            diagnoses,
                            steps.flatMap(step -> WeightChanges.switchesAt(step, diagnoses)
                                            .iterator())
                                    .collect(),
                            slots);
        } finally {
            steps.unpersist(false);
        }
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
