package io.dualgap.traffic.screening;

import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.Figures;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds one slot's wild readings. A real burst is conserved from node to node and a wild reading is not, so
 * conservation decides wherever it can; the link's capacity and the slots near by say where to look.
 */
public final class OutlierScreen {
    /** An imbalance of this many standard errors is no noise. */
    private static final double SIGNIFICANT = 5;

    private static final double FAR_ABOVE_CAPACITY = 3;

    /** A reading this many times its neighbours in time is more likely wild than real. */
    private static final double SPIKE = 20;

    /** The log odds that a reading is wild, before conservation is heard: for such a spike, and for any other. */
    private static final double ODDS_OF_SPIKE = 1;

    private static final double ODDS_OTHERWISE = -8;

    /** Where conservation points at several readings alike, one that is wrong by this factor is to blame. */
    private static final double GROSS = 5;

    private final Conservation law;
    private final double noise;
    private final ExpectedLoads expected;
    private final double[] trusted;
    private final List<SlotReadings.Finding> findings = new ArrayList<>();
    private NodeBalance balance;

    private record Suspicion(int row, double strength, String reason) {}

    /** {@code noise} is the readings' relative standard error, above zero. */
    OutlierScreen(Conservation law, double noise, double[] measured, ExpectedLoads expected) {
        this.law = law;
        this.noise = noise;
        this.expected = expected;
        this.trusted = measured.clone();
        this.balance = new NodeBalance(law, trusted);
    }

    /** The readings, with NaN for those left out so far. */
    double[] trusted() {
        return trusted;
    }

    List<SlotReadings.Finding> findings() {
        return findings;
    }

    /** Where many readings are far above capacity, the capacities are in other units, and say nothing. */
    void checkCapacities(double[] capacities) {
        int[] sized = Vectors.where(capacities.length, link -> capacities[link] > 0 && trusted[link] > 0);
        int[] over = Arrays.stream(sized)
                .filter(link -> trusted[link] > FAR_ABOVE_CAPACITY * capacities[link])
                .toArray();
        if (over.length < sized.length && over.length <= Math.max(2, sized.length / 5)) {
            for (int link : over) {
                List<NodeBalance.End> ends = balance.ends(link);
                if (ends.isEmpty() || ends.stream().anyMatch(end -> end.excess() > trusted[link] / 4)) {
                    leaveOut(
                            link,
                            "is " + Figures.rough(trusted[link] / capacities[link]) + " times the link's capacity");
                }
            }
            balance = new NodeBalance(law, trusted);
        }
    }

    /** Tries the surest evidence first, and starts again after each find, which changes the balance. */
    void checkConservation() {
        List<Supplier<Stream<Suspicion>>> tests = List.of(
                () -> read().flatMap(this::againstNeighbours),
                this::breakingBothEnds,
                () -> read().flatMap(this::swampingOneEnd),
                () -> read().flatMap(this::unconservedSpike));
        for (int test = 0; test < tests.size(); ) {
            test = leaveOutStrongest(tests.get(test).get()) ? 0 : test + 1;
        }
    }

    private Stream<Integer> read() {
        return IntStream.range(0, trusted.length)
                .filter(row -> !Double.isNaN(trusted[row]))
                .boxed();
    }

    /** One imbalance convicts one reading at most. */
    private boolean leaveOutStrongest(Stream<Suspicion> suspicions) {
        List<Suspicion> ranked = suspicions
                .sorted(Comparator.comparingDouble(each -> -each.strength))
                .toList();
        Set<Integer> settled = new HashSet<>();
        for (Suspicion suspicion : ranked) {
            List<Integer> regions = regions(suspicion.row);
            if (Collections.disjoint(settled, regions)) {
                settled.addAll(regions);
                leaveOut(suspicion.row, suspicion.reason);
            }
        }
        if (!ranked.isEmpty()) {
            balance = new NodeBalance(law, trusted);
        }
        return !ranked.isEmpty();
    }

    private List<Integer> regions(int row) {
        return balance.ends(row).stream().map(NodeBalance.End::region).sorted().toList();
    }

    private void leaveOut(int row, String reason) {
        trusted[row] = Double.NaN;
        findings.add(new SlotReadings.Finding(row, true, reason));
    }

    /** Weighs the reading against its expected level, by which of the two balances its ends better. */
    private Stream<Suspicion> againstNeighbours(int row) {
        double reading = trusted[row];
        double level = expected.levels()[row];
        double spread = expected.spreads()[row];
        if (!(Math.abs(reading - level) > 3 * spread)) {
            return Stream.empty();
        }
        double odds = isLoneSpike(row) ? ODDS_OF_SPIKE : ODDS_OTHERWISE;
        for (NodeBalance.End end : balance.ends(row)) {
            double ifWild = noise * noise * Math.max(0, end.squares() - reading * reading)
                    + spread * spread
                    + 1e-20 * end.squares();
            odds += logDensity(end.excess() - (reading - level), ifWild)
                    - logDensity(end.excess(), noise * noise * end.squares());
        }
        return odds > 0
                ? Stream.of(new Suspicion(row, odds, standsOut(row) + ", and no reading around it agrees"))
                : Stream.empty();
    }

    /**
     * Student's t with five degrees of freedom, less a constant. Its tails let a second wild reading at the node pass.
     */
    public static double logDensity(double error, double variance) {
        return -3 * Math.log1p(error * error / variance / 5) - Math.log(variance) / 2;
    }

    /**
     * Two wild readings that meet look like one burst at that node, but not at the nodes where it would begin and end.
     */
    private Stream<Suspicion> unconservedSpike(int row) {
        return isSpike(row)
                        && balance.ends(row).stream().anyMatch(end -> isBroken(end) && end.excess() > rise(row) / GROSS)
                ? Stream.of(
                        new Suspicion(row, rise(row), standsOut(row) + ", and the readings around it do not balance"))
                : Stream.empty();
    }

    private String standsOut(int row) {
        return "is " + Figures.rough(trusted[row]) + " among readings near " + Figures.rough(expected.levels()[row]);
    }

    private boolean isSpike(int row) {
        return expected.levels()[row] > 0
                && trusted[row] > SPIKE * expected.levels()[row]
                && trusted[row] > SPIKE / 4 * expected.ceilings()[row];
    }

    private boolean isLoneSpike(int row) {
        double rise = rise(row);
        return isSpike(row)
                && IntStream.range(0, trusted.length)
                        .noneMatch(other -> other != row
                                && rise(other) > Math.max(rise / 3, SIGNIFICANT * expected.spreads()[other])
                                && rise(other) < 3 * rise
                                && law.touch(row, other));
    }

    private double rise(int row) {
        return trusted[row] - expected.levels()[row];
    }

    /** A wrong link reading leaves equal and opposite imbalances at its ends. So would any link beside it. */
    private Stream<Suspicion> breakingBothEnds() {
        return read()
                .flatMap(this::breakingBothEnds)
                .collect(Collectors.groupingBy(
                        each -> regions(each.row), LinkedHashMap::new, Largest.of(2, Suspicion::strength)))
                .values()
                .stream()
                .filter(rivals -> rivals.size() == 1 || rivals.get(0).strength > rivals.get(1).strength)
                .map(rivals -> rivals.get(0));
    }

    private Stream<Suspicion> breakingBothEnds(int row) {
        List<NodeBalance.End> ends = balance.ends(row);
        if (ends.size() < 2 || !ends.stream().allMatch(this::isBroken)) {
            return Stream.empty();
        }
        double reading = trusted[row];
        double excess = (ends.get(0).excess() + ends.get(1).excess()) / 2;
        double leeway = leeway(ends.get(0), reading) + leeway(ends.get(1), reading);
        double implied = reading - excess;
        if (Math.abs(ends.get(0).excess() - ends.get(1).excess()) > leeway || implied < -leeway) {
            return Stream.empty();
        }
        double strength = reading > GROSS * implied ? 3 : implied > GROSS * reading ? 2 : 1;
        return Stream.of(new Suspicion(row, strength, implies(reading, implied, "the readings at both its ends")));
    }

    /** With one end to go by, as for a total, only a reading that dwarfs the rest is to blame. */
    private Stream<Suspicion> swampingOneEnd(int row) {
        List<NodeBalance.End> ends = balance.ends(row);
        if (ends.size() != 1 || !isBroken(ends.get(0))) {
            return Stream.empty();
        }
        double reading = trusted[row];
        double implied = reading - ends.get(0).excess();
        return reading > 2 * GROSS * implied && implied >= -leeway(ends.get(0), reading)
                ? Stream.of(new Suspicion(row, reading, implies(reading, implied, "the readings around it")))
                : Stream.empty();
    }

    private static String implies(double reading, double implied, String witnesses) {
        return "is " + Figures.rough(reading) + " where " + witnesses + " imply " + Figures.rough(Math.max(0, implied));
    }

    private boolean isBroken(NodeBalance.End end) {
        return Math.abs(end.excess()) > SIGNIFICANT * noise * Math.sqrt(end.squares());
    }

    /** How far the noise of the other readings may move what an end implies. */
    private double leeway(NodeBalance.End end, double reading) {
        return SIGNIFICANT * noise * Math.sqrt(Math.max(1e-12 * end.squares(), end.squares() - reading * reading));
    }

    /**
     * Names together the readings around each region that is still out of balance.
     *
     * @return the relative error that each of them needs to close it, as {@link SlotReadings#doubts()}
     */
    double[] nameConflicts(Topology topology) {
        Map<Integer, List<Integer>> around = new TreeMap<>();
        double[] doubts = new double[trusted.length];
        read().filter(row -> trusted[row] > 0)
                .forEach(row -> balance.ends(row).stream()
                        .filter(this::isBroken)
                        .forEach(end -> {
                            around.computeIfAbsent(end.region(), region -> new ArrayList<>())
                                    .add(row);
                            doubts[row] = Math.max(doubts[row], Math.abs(end.excess()) / Math.sqrt(end.squares()));
                        }));
        for (List<Integer> rows : around.values()) {
            List<Integer> largest = rows.stream().collect(Largest.of(6, row -> trusted[row]));
            String reason = "the readings conflict, above all "
                    + largest.stream().map(topology::describeRow).collect(Collectors.joining(", "))
                    + ": what enters between them does not leave, so they are fitted loosely";
            largest.forEach(row -> findings.add(new SlotReadings.Finding(row, false, reason)));
        }
        return around.isEmpty() ? new double[0] : doubts;
    }
}
