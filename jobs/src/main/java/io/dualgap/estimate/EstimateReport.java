package io.dualgap.estimate;

import io.dualgap.formats.output.OutputTable;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import io.dualgap.report.Axis;
import io.dualgap.report.Chart;
import io.dualgap.report.Drawing;
import io.dualgap.report.Html;
import io.dualgap.report.Section;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Placement;
import io.dualgap.traffic.linkload.SlotFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** The sections of {@code report.html} that are about traffic. Each is drawn from a summary of bounded size. */
final class EstimateReport {
    private static final int MAX_POINTS = 1500;
    private static final int MAX_SUSPECTS = 12;

    private EstimateReport() {}

    static List<Section> of(Matrices matrices, PriorReport prior) {
        double[] peaks = Sums.inOrder(matrices.fits().slots(), SlotFit::fitted, Fold.MAX);
        List<Section> sections = new ArrayList<>(DemandSections.of(matrices, peaks));
        matrices.network().topology().graph().ifPresent(graph -> sections.add(drawing(matrices, graph, peaks)));
        prior.section().ifPresent(sections::add);
        sections.add(loads(matrices));
        sections.add(suspects(matrices));
        if (matrices.timeline().slots() > 1) {
            double[] errors = matrices.fits().outcomes().stream()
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

    private static Section drawing(Matrices matrices, Graph graph, double[] peaks) {
        double[] loads = Arrays.copyOf(peaks, graph.links());
        double[] percents = Vectors.of(
                loads.length,
                link -> graph.capacities()[link] > 0 ? 100 * loads[link] / graph.capacities()[link] : Double.NaN);
        boolean sized = Arrays.stream(percents).anyMatch(Double::isFinite);
        Drawing drawing = new Drawing(matrices.network().topology(), graph, Placement.of(graph));
        return new Section(
                sized ? "Utilisation" : "Loads",
                (matrices.timeline().slots() > 1 ? "Each link's peak fitted load" : "Each link's fitted load")
                        + (sized ? " over its capacity." : "; no capacities were given.")
                        + " Nodes are placed by hop count, and traffic keeps right." + drawing.caveat(),
                drawing.toHtml(sized ? percents : loads, sized ? "%" : ""));
    }

    /** Suspects are few and matter most, so more of them are sampled. */
    private static Section loads(Matrices matrices) {
        int links = matrices.network().links().size();
        double share = (double) MAX_POINTS / links / matrices.timeline().slots();
        List<double[]> points = Tasks.overEach(matrices.fits().slots(), fit -> {
                    SplittableRandom random = Seeds.random(fit.outcome().slot());
                    List<double[]> sample = new ArrayList<>();
                    for (int link = 0; link < links; link++) {
                        double measured = fit.readings().measured()[link];
                        boolean trusted = !fit.readings().isSuspect(link);
                        if (random.nextDouble() < (trusted ? share : 5 * share) && !Double.isNaN(measured)) {
                            sample.add(new double[] {measured, fit.fitted()[link], trusted ? 0 : 1});
                        }
                    }
                    return sample;
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        Chart chart = new Chart(Axis.log("measured load"), Axis.log("fitted load"));
        points.stream()
                .collect(Collectors.groupingBy(point -> point[2] > 0, TreeMap::new, Collectors.toList()))
                .forEach((suspect, own) -> chart.points(
                        suspect ? "suspect" : "trusted",
                        own.stream().mapToDouble(p -> p[0]).toArray(),
                        own.stream().mapToDouble(p -> p[1]).toArray()));
        return new Section(
                "Measured against fitted loads",
                (share < 1 ? "A sample of the readings. " : "")
                        + "A reading that the matrix explains lies on the diagonal.",
                chart.toHtml());
    }

    private static Section suspects(Matrices matrices) {
        OutputTable table = ReadingTables.suspects(matrices);
        int shown = table.schema().size() - 1;
        List<Row> rows =
                Tasks.overEach(table.rows().mapPartitions(part -> Batches.first(part, MAX_SUSPECTS)), row -> row)
                        .stream()
                        .limit(MAX_SUSPECTS)
                        .map(row -> RowFactory.create(
                                IntStream.range(0, shown).mapToObj(row::get).toArray()))
                        .toList();
        return rows.isEmpty()
                ? new Section("Suspect readings", "None was found.", "")
                : new Section(
                        "Suspect readings",
                        "The first few. suspects.csv has them all, each with its reason.",
                        Html.table(List.of(table.schema().fieldNames()).subList(0, shown), rows));
    }
}
