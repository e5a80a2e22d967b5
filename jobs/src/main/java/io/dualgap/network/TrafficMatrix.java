package io.dualgap.network;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Internal;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.graph.Topology;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Demands between nodes, {@code [time],src,dst,demand}: one matrix or a series. A pair that is absent has none. */
public final class TrafficMatrix {
    private final Table table;

    private final String impliedUnit;

    private TrafficMatrix(Table table, String unitOfResult) {
        this.table = table;
        this.impliedUnit =
                unitOfResult.isEmpty() ? table.notedUnit(table.header().find(Column.DEMAND)) : unitOfResult;
    }

    public static TrafficMatrix read(SparkSession spark, String path) {
        return read(spark, path, ReadOptions.defaults());
    }

    public static TrafficMatrix read(SparkSession spark, String path, ReadOptions options) {
        return new TrafficMatrix(
                Input.table(spark, path, Layout.DEMANDS, options),
                DemandUnits.ofEstimateAt(path, spark.sparkContext().hadoopConfiguration()));
    }

    public static TrafficMatrix of(Dataset<Row> demands) {
        return of(demands, ReadOptions.defaults());
    }

    public static TrafficMatrix of(Dataset<Row> demands, ReadOptions options) {
        return new TrafficMatrix(Table.of(demands, "the matrix", Layout.DEMANDS, options), "");
    }

    @Internal
    public String name() {
        return table.name();
    }

    /** The unit of the first demand, which takes a Spark job to find. */
    @Internal
    public Optional<RateUnit> unit() {
        return DemandUnits.ofFirstRow(table, impliedUnit);
    }

    /** Parses the demands now, against a network's nodes. */
    @Internal
    public DemandTable on(Network network) {
        return on(network, Optional.empty());
    }

    /** As {@link #on(Network)}, and converts demands that state a unit to that of the readings. */
    @Internal
    public DemandTable on(Network network, Optional<RateUnit> readings) {
        List<RateUnit> target = readings.stream().toList();
        String implied = impliedUnit;
        Shared<Topology> topology = Shared.of(network.context(), network.topology());
        CellTable cells = CellTable.parse(table, cursor -> {
            Ids nodes = topology.get().nodes();
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            int demand = cursor.find(Column.DEMAND);
            DemandUnits units = new DemandUnits(cursor, implied);
            return sink -> {
                int origin = cursor.id(src, nodes, "node");
                int destination = cursor.id(dst, nodes, "node");
                double amount = cursor.nonNegative(demand);
                sink.add(destination, origin, target.isEmpty() ? amount : units.convert(amount, target.get(0)));
            };
        });
        InputException.require(cells.timeline().slots() > 0, table.name() + ": there are no demands");
        return new DemandTable(table.name(), cells, topology);
    }
}
