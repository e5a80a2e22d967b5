package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.io.Timeline;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.network.Demands;
import io.dualgap.network.Network;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.report.Axis;
import io.dualgap.report.Chart;
import io.dualgap.report.Html;
import io.dualgap.report.Section;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/** The sections of {@code report.html} that are about traffic. Each is drawn from a summary of bounded size. */
final class EstimateReport {
    private static final int TOP_PAIRS = 12;
    private static final int MAX_POINTS = 1500;

    private EstimateReport() {}

    @DefaultSerializer(JavaSerializer.class)
    private record Peak(double demand, int slot, int origin, int destination) implements Serializable {}

    static List<Section> of(Network network, Timeline timeline, Schedule.Fits fits, JavaRDD<Demands> columns) {
        List<Section> sections = new ArrayList<>();
        sections.add(largestDemands(network, timeline, columns));
        sections.add(loads(network, timeline, fits));
        if (timeline.slots() > 1) {
            double[] errors = fits.outcomes().stream()
                    .mapToDouble(outcome -> outcome.certificate().error())
                    .toArray();
            double[] slots =
                    IntStream.rangeClosed(1, errors.length).asDoubleStream().toArray();
            Chart chart = new Chart(Axis.linear("slot"), Axis.log("gap or residual")).line("certified", slots, errors);
            sections.add(new Section(
                    "Certificate of each slot",
                    "The larger of the relative gap and the relative residual.",
                    chart.toHtml()));
        }
        return sections;
    }

    private static Section largestDemands(Network network, Timeline timeline, JavaRDD<Demands> columns) {
        List<Peak> candidates = columns.mapPartitions(part -> {
                    List<Peak> top = new ArrayList<>();
                    part.forEachRemaining(column -> {
                        for (int origin = 0; origin < column.byOrigin().length; origin++) {
                            double demand = column.byOrigin()[origin];
                            if (demand
                                    > (top.size() < TOP_PAIRS
                                            ? 0
                                            : top.get(TOP_PAIRS - 1).demand())) {
                                admit(top, new Peak(demand, column.slot(), origin, column.destination()));
                            }
                        }
                    });
                    return top.iterator();
                })
                .collect();
        List<Peak> top = new ArrayList<>();
        candidates.forEach(peak -> admit(top, peak));
        List<Row> rows = top.stream()
                .map(peak -> timeline.row(
                        peak.slot(),
                        network.nodes().get(peak.origin()),
                        network.nodes().get(peak.destination()),
                        peak.demand()))
                .toList();
        return new Section(
                "Largest demands",
                timeline.slots() > 1
                        ? "Each pair at its peak, in the units of the loads."
                        : "In the units of the loads.",
                Html.table(
                        List.of(timeline.schema("source", "destination", "demand#")
                                .fieldNames()),
                        rows));
    }

    /** Keeps the largest demands, in order, and each pair once. */
    private static void admit(List<Peak> top, Peak peak) {
        top.add(peak);
        top.sort(Comparator.comparingDouble(Peak::demand).reversed());
        Set<Long> pairs = new HashSet<>();
        top.removeIf(
                each -> !pairs.add(SortedShuffle.key(each.origin(), each.destination())) || pairs.size() > TOP_PAIRS);
    }

    private static Section loads(Network network, Timeline timeline, Schedule.Fits fits) {
        int links = network.links().size();
        double share = (double) MAX_POINTS / links / timeline.slots();
        List<double[]> points = fits.slots()
                .flatMap(fit -> {
                    SplittableRandom random = Seeds.random(fit.outcome().slot());
                    return IntStream.range(0, links)
                            .filter(link -> random.nextDouble() < share && !Double.isNaN(fit.measured()[link]))
                            .mapToObj(link -> new double[] {fit.measured()[link], fit.fitted()[link]})
                            .iterator();
                })
                .collect();
        Chart chart = new Chart(Axis.log("measured load"), Axis.log("fitted load"))
                .points(
                        "readings",
                        points.stream().mapToDouble(p -> p[0]).toArray(),
                        points.stream().mapToDouble(p -> p[1]).toArray());
        return new Section(
                "Measured against fitted loads",
                (share < 1 ? "A sample of the readings. " : "")
                        + "A reading that the matrix explains lies on the diagonal.",
                chart.toHtml());
    }
}
