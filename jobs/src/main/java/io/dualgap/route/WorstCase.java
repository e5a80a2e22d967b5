package io.dualgap.route;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.text.Figures;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.FailureRouting;
import io.dualgap.traffic.graph.SlotLoads;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The worst that a set of failures does to each link, and that each failure does to the network, over all times. */
@DefaultSerializer(JavaSerializer.class)
final class WorstCase implements Serializable {
    private final double[] capacities;
    private final int slots;
    private final double[] usual;
    private final double[] worst;

    /** The case and slot of each link's worst load, as case · slots + slot. */
    private final int[] when;

    private final Map<Integer, Damage> damage = new TreeMap<>();

    /** One case's greatest loss of traffic, and its busiest link. */
    private record Damage(double cutOff, int link, double load) implements Serializable {}

    WorstCase(double[] capacities, int slots) {
        this.capacities = capacities;
        this.slots = slots;
        this.usual = new double[capacities.length];
        this.worst = new double[capacities.length];
        this.when = new int[capacities.length];
    }

    /** Takes loads in order of case · slots + slot, as {@code FailureRouting} lays them out. */
    void add(SlotLoads state) {
        double[] loads = state.rows();
        int busiest = 0;
        for (int link = 0; link < worst.length; link++) {
            offer(link, state.slot() < slots ? loads[link] : 0, loads[link], state.slot());
            busiest = isBusier(link, loads[link], busiest, loads[busiest]) ? link : busiest;
        }
        damage.merge(state.slot() / slots, new Damage(loads[loads.length - 1], busiest, loads[busiest]), this::worse);
    }

    /** Adds the states that follow these. */
    WorstCase and(WorstCase later) {
        for (int link = 0; link < worst.length; link++) {
            offer(link, later.usual[link], later.worst[link], later.when[link]);
        }
        later.damage.forEach((failure, harm) -> damage.merge(failure, harm, this::worse));
        return this;
    }

    /** A tie goes to the earlier state, so no failure is blamed for a load that the link carries anyway. */
    private void offer(int link, double usualLoad, double load, int state) {
        usual[link] = Math.max(usual[link], usualLoad);
        if (load > worst[link] * (1 + FailureRouting.ROUNDING)) {
            worst[link] = load;
            when[link] = state;
        }
    }

    private Damage worse(Damage a, Damage b) {
        Damage busier = isBusier(b.link, b.load, a.link, a.load) ? b : a;
        return new Damage(Math.max(a.cutOff, b.cutOff), busier.link, busier.load);
    }

    /** Links go by utilisation, and those of unknown capacity come after, by load. */
    private boolean isBusier(int link, double load, int other, double otherLoad) {
        boolean sized = capacities[link] > 0;
        if (sized != capacities[other] > 0) {
            return sized;
        }
        return sized ? load / capacities[link] > otherLoad / capacities[other] : load > otherLoad;
    }

    private @Nullable Double utilisation(int link, double load) {
        return capacities[link] > 0 ? load / capacities[link] : null;
    }

    /** A row for each link. */
    List<Row> links(Ids links, List<FailureRouting.Case> cases, Timeline timeline) {
        return IntStream.range(0, worst.length)
                .mapToObj(link -> timeline.row(
                        when[link] % slots,
                        links.name(link),
                        usual[link],
                        utilisation(link, usual[link]),
                        worst[link],
                        utilisation(link, worst[link]),
                        cases.get(when[link] / slots).name(),
                        Objects.requireNonNull(damage.get(when[link] / slots)).cutOff))
                .toList();
    }

    static StructType linkColumns(Timeline timeline) {
        return OutputTable.schema(
                timeline, "link", "load#", "utilisation#", "worst_load#", "worst_utilisation#", "failure", "cut_off#");
    }

    /** A row for each case in which anything fails. */
    List<Row> failures(Ids links, List<FailureRouting.Case> cases) {
        List<Row> rows = new ArrayList<>();
        damage.forEach((failure, harm) -> {
            if (cases.get(failure).failed().length > 0) {
                rows.add(RowFactory.create(
                        cases.get(failure).name(),
                        harm.cutOff,
                        links.name(harm.link),
                        harm.load,
                        utilisation(harm.link, harm.load)));
            }
        });
        return rows;
    }

    static StructType failureColumns() {
        return OutputTable.schema("failure", "cut_off#", "busiest_link", "load#", "utilisation#");
    }

    /** The worst of all, in a sentence. */
    String describe(Ids links, List<FailureRouting.Case> cases) {
        int link = IntStream.range(0, worst.length)
                .reduce((a, b) -> isBusier(b, worst[b], a, worst[a]) ? b : a)
                .orElseThrow();
        String failure = cases.get(when[link] / slots).name();
        DoubleSummaryStatistics lost = damage.values().stream()
                .mapToDouble(Damage::cutOff)
                .filter(volume -> volume > 0)
                .summaryStatistics();
        return "the busiest link is " + Quoted.text(links.name(link)) + " at "
                + (capacities[link] > 0
                        ? Figures.show(100 * worst[link] / capacities[link]) + "%"
                        : Figures.show(worst[link]))
                + (failure.isEmpty() ? ", with no failure; " : ", without " + Quoted.text(failure) + "; ")
                + (lost.getCount() == 0
                        ? "no traffic is cut off"
                        : "up to " + Figures.show(lost.getMax()) + " is cut off");
    }
}
