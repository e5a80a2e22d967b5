package io.dualgap.estimate;

import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.network.Network;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Topology;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/** The tables that set the readings beside the fitted loads. */
final class ReadingTables {
    private ReadingTables() {}

    static OutputTable links(Matrices matrices) {
        Network network = matrices.network();
        Shared<Ids> links = Shared.of(network.context(), network.topology().links());
        Timeline times = matrices.timeline();
        JavaRDD<Row> rows = matrices.fits().slots().flatMap(fit -> {
            double[] measured = fit.readings().measured();
            return IntStream.range(0, links.get().size())
                    .mapToObj(link -> times.row(
                            fit.outcome().slot(),
                            links.get().name(link),
                            Double.isNaN(measured[link]) ? null : measured[link],
                            fit.fitted()[link],
                            fit.status(link)))
                    .iterator();
        });
        return new OutputTable(
                network.spark(), OutputTable.schema(times, "link", "measured#", "fitted#", "status"), rows);
    }

    static OutputTable suspects(Matrices matrices) {
        Network network = matrices.network();
        Shared<Topology> topology = Shared.of(network.context(), network.topology());
        Timeline times = matrices.timeline();
        JavaRDD<Row> rows = matrices.fits()
                .slots()
                .flatMap(fit -> fit.readings().findings().stream()
                        .map(finding -> times.row(
                                fit.outcome().slot(),
                                topology.get().kindOfRow(finding.row()),
                                topology.get().idOfRow(finding.row()),
                                fit.readings().measured()[finding.row()],
                                fit.fitted()[finding.row()],
                                finding.leftOut() ? "suspect" : "conflict",
                                finding.reason()))
                        .iterator());
        return new OutputTable(
                network.spark(),
                OutputTable.schema(times, "kind", "id", "measured#", "fitted#", "status", "reason"),
                rows);
    }
}
