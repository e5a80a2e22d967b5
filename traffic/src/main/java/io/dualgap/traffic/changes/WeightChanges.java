package io.dualgap.traffic.changes;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds the spans in which a link had another weight. Each step in the loads that looks like a swap of routes is put to
 * a {@link WeightSearch}. The move that explains one is then looked for, both ways, at every other slot: that finds
 * where the change was undone, and where it was made again.
 */
public final class WeightChanges {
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
    public record Diagnosis(int slot, WeightSearch.Explanation asStart, WeightSearch.Explanation asEnd)
            implements Serializable {
        boolean looksLikeStart() {
            return asStart.support().share() >= asEnd.support().share();
        }

        public LoadStep.Support support() {
            return (looksLikeStart() ? asStart : asEnd).support();
        }

        /** With time running forward. */
        double[] move() {
            return looksLikeStart() ? asStart.move() : Vectors.times(-1, asEnd.move());
        }
    }

    /** A slot at which the move of the k-th diagnosis is made, or else undone. */
    @DefaultSerializer(JavaSerializer.class)
    public record Switch(int diagnosis, int slot, boolean made, double odds) implements Serializable {}

    private WeightChanges() {}

    /** Whether a network is small enough to search, and its series long enough. */
    public static boolean canSearch(Topology topology, int slots) {
        return topology.graph().isPresent() && topology.pairs() <= MAX_PAIRS && slots >= LEAST_SLOTS;
    }

    /** How many of the likeliest steps are diagnosed. */
    public static long stepsToDiagnose(Topology topology) {
        return Math.max(LEAST_STEPS, Math.min(MAX_STEPS, PAIRS_TO_SEARCH / topology.pairs()));
    }

    /** The step's diagnosis, if a new weight explains it. */
    public static Optional<Diagnosis> diagnose(LoadStep step, Graph graph) {
        WeightSearch search = new WeightSearch(graph);
        return Optional.of(new Diagnosis(step.slot(), search.explain(step), search.explain(step.reversed())))
                .filter(each ->
                        each.support().share() >= LEAST_SHARE && each.support().weakerSide() >= LEAST_ODDS);
    }

    /** The diagnosed moves that a step makes or undoes. */
    public static List<Switch> switchesAt(LoadStep step, List<Diagnosis> diagnoses) {
        List<Switch> found = new ArrayList<>();
        for (int k = 0; k < diagnoses.size(); k++) {
            double[] move = diagnoses.get(k).move();
            for (boolean made : new boolean[] {true, false}) {
                LoadStep.Support support = (made ? step : step.reversed()).support(move, LEEWAY_AGAIN);
                if (support.weakerSide() >= LEAST_ODDS_AGAIN
                        && support.total() >= diagnoses.get(k).support().total() / 4) {
                    found.add(new Switch(k, step.slot(), made, support.total()));
                }
            }
        }
        return found;
    }

    /** The diagnoses come surest first, and the switches in order of slot. */
    public static List<RoutingChange> changes(List<Diagnosis> diagnoses, List<Switch> switches, int slots) {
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
