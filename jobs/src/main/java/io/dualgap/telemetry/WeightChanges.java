package io.dualgap.telemetry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.io.Batches;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.Graph;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Shared;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Finds the spans in which a link had another weight. Each step in the loads that looks like a swap of routes is put to
 * a {@link WeightSearch}. The move that explains one is then looked for, both ways, at every other slot: that finds
 * where the change was undone, and where it was made again.
 */
final class WeightChanges {
    /** One task routes the whole network a few hundred times for each step. */
    private static final long MAX_PAIRS = 40_000;

    private static final long PAIRS_TO_SEARCH = 200_000;
    private static final int LEAST_STEPS = 4;
    private static final int MAX_STEPS = 100;

    /** Fewer slots do not show how much the loads usually vary. */
    private static final int LEAST_SLOTS = 8;

    /** What it takes to believe in a change: the share of the step that it explains, and its log odds on each side. */
    private static final double LEAST_SHARE = 0.4;

    private static final double LEAST_ODDS = 9;

    /** A move that is known to occur needs less, and the traffic may by then have grown or shrunk by this factor. */
    private static final double LEAST_ODDS_AGAIN = 3;

    private static final double LEEWAY_AGAIN = 3;

    /** The log odds that, of two states, the network's own weights are those of the longer. */
    private static final double ODDS_OF_LONGER = 5;

    /** A step, explained as the start of a change and as the end of one. */
    @DefaultSerializer(JavaSerializer.class)
    private record Diagnosis(int slot, WeightSearch.Explanation asStart, WeightSearch.Explanation asEnd)
            implements Serializable {
        boolean looksLikeStart() {
            return asStart.support().share() >= asEnd.support().share();
        }

        LoadStep.Support support() {
            return (looksLikeStart() ? asStart : asEnd).support();
        }

        /** With time running forward. */
        double[] move() {
            return looksLikeStart() ? asStart.move() : Vectors.times(-1, asEnd.move());
        }
    }

    /** A slot at which the move of the k-th diagnosis is made, or else undone. */
    @DefaultSerializer(JavaSerializer.class)
    private record Switch(int diagnosis, int slot, boolean made, double odds) implements Serializable {}

    private WeightChanges() {}

    /** The steps in and around {@code outages} are already explained. */
    static List<RoutingChange> find(
            JavaRDD<Surroundings<SlotReadings>> runs,
            Shared<Topology> topology,
            int slots,
            List<RoutingChange> outages) {
        if (topology.get().graph() == null || topology.get().pairs() > MAX_PAIRS || slots < LEAST_SLOTS) {
            return List.of();
        }
        BitSet explained = new BitSet();
        explained.set(0);
        outages.forEach(outage -> explained.set(Math.max(0, outage.first() - 1), outage.end() + 2));
        JavaRDD<LoadStep> steps = runs.flatMap(run -> Batches.map(
                        IntStream.range(run.first(), run.end())
                                .filter(own ->
                                        !explained.get(run.slots().get(own).slot()))
                                .iterator(),
                        own -> LoadStep.at(run.slots(), own)))
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            List<Diagnosis> diagnoses = diagnose(steps, topology);
            return diagnoses.isEmpty() ? List.of() : changes(diagnoses, switches(steps, diagnoses), slots);
        } finally {
            steps.unpersist(false);
        }
    }

    /** The steps that a new weight explains, the surest first. */
    private static List<Diagnosis> diagnose(JavaRDD<LoadStep> steps, Shared<Topology> topology) {
        Set<Integer> chosen =
                steps.map(step -> new Tuple2<>(step.slot(), step.swap(graphOf(topology)))).collect().stream()
                        .filter(swap -> swap._2() > 0)
                        .sorted(Comparator.comparingDouble(swap -> -swap._2()))
                        .limit(Math.max(
                                LEAST_STEPS,
                                Math.min(
                                        MAX_STEPS,
                                        PAIRS_TO_SEARCH / topology.get().pairs())))
                        .map(Tuple2::_1)
                        .collect(Collectors.toSet());
        if (chosen.isEmpty()) {
            return List.of();
        }
        return steps
                .filter(step -> chosen.contains(step.slot()))
                .map(step -> {
                    WeightSearch search = new WeightSearch(graphOf(topology));
                    return new Diagnosis(step.slot(), search.explain(step), search.explain(step.reversed()));
                })
                .filter(each ->
                        each.support().share() >= LEAST_SHARE && each.support().weakerSide() >= LEAST_ODDS)
                .collect()
                .stream()
                .sorted(Comparator.comparingDouble(each -> -each.support().total()))
                .toList();
    }

    private static Graph graphOf(Shared<Topology> topology) {
        return Objects.requireNonNull(topology.get().graph());
    }

    /** In order of slot. */
    private static List<Switch> switches(JavaRDD<LoadStep> steps, List<Diagnosis> diagnoses) {
        double[][] moves = diagnoses.stream().map(Diagnosis::move).toArray(double[][]::new);
        double[] odds =
                diagnoses.stream().mapToDouble(each -> each.support().total()).toArray();
        return steps.flatMap(step -> {
                    List<Switch> found = new ArrayList<>();
                    for (int k = 0; k < moves.length; k++) {
                        for (boolean made : new boolean[] {true, false}) {
                            LoadStep.Support support = (made ? step : step.reversed()).support(moves[k], LEEWAY_AGAIN);
                            if (support.weakerSide() >= LEAST_ODDS_AGAIN && support.total() >= odds[k] / 4) {
                                found.add(new Switch(k, step.slot(), made, support.total()));
                            }
                        }
                    }
                    return found.iterator();
                })
                .collect();
    }

    private static List<RoutingChange> changes(List<Diagnosis> diagnoses, List<Switch> switches, int slots) {
        List<RoutingChange> changes = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int k = 0; k < diagnoses.size(); k++) {
            int own = k;
            List<Switch> turns = alternating(switches.stream()
                    .filter(each -> each.diagnosis == own && !taken.get(each.slot))
                    .toList());
            if (!taken.get(diagnoses.get(k).slot) && !turns.isEmpty()) {
                turns.forEach(turn -> taken.set(turn.slot - 1, turn.slot + 2));
                changes.addAll(spans(turns, diagnoses, slots));
            }
        }
        return changes;
    }

    /** Of several in a row that go the same way, only the surest can be real. */
    private static List<Switch> alternating(List<Switch> switches) {
        List<Switch> turns = new ArrayList<>();
        for (Switch next : switches) {
            int last = turns.size() - 1;
            if (last < 0 || turns.get(last).made != next.made) {
                turns.add(next);
            } else if (next.odds > turns.get(last).odds) {
                turns.set(last, next);
            }
        }
        return turns;
    }

    /** The turns part two states. The changed one is the one that a new weight explains better from the other. */
    private static List<RoutingChange> spans(List<Switch> turns, List<Diagnosis> diagnoses, int slots) {
        BitSet moved = new BitSet();
        moved.set(0, slots, !turns.get(0).made);
        List<WeightSearch.Explanation> ifMoved = new ArrayList<>();
        List<WeightSearch.Explanation> ifNot = new ArrayList<>();
        for (Switch turn : turns) {
            moved.set(turn.slot, slots, turn.made);
            diagnoses.stream().filter(each -> each.slot == turn.slot).forEach(each -> {
                ifMoved.add(turn.made ? each.asStart : each.asEnd);
                ifNot.add(turn.made ? each.asEnd : each.asStart);
            });
        }
        boolean movedIsChanged =
                odds(ifMoved) - odds(ifNot) + ODDS_OF_LONGER * Math.signum(slots - 2.0 * moved.cardinality()) >= 0;
        if (!movedIsChanged) {
            moved.flip(0, slots);
        }
        int[] links = (movedIsChanged ? ifMoved : ifNot)
                .stream()
                        .sorted(Comparator.comparingDouble(
                                each -> -each.support().share()))
                        .flatMapToInt(each -> Arrays.stream(each.links()))
                        .distinct()
                        .toArray();
        return links.length == 0
                ? List.of()
                : moved.stream()
                        .filter(slot -> slot == 0 || !moved.get(slot - 1))
                        .mapToObj(first ->
                                new RoutingChange(RoutingChange.Cause.WEIGHT, links, first, moved.nextClearBit(first)))
                        .toList();
    }

    private static double odds(List<WeightSearch.Explanation> explanations) {
        return explanations.stream().mapToDouble(each -> each.support().total()).sum();
    }
}
