package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.network.Network;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.linkload.Criterion;
import io.dualgap.traffic.linkload.Formulation;
import io.dualgap.traffic.linkload.Resolution;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.pairs.PairShard;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

/**
 * Each pair's {@link Resolution} in a typical slot: among those with the most trusted readings, that of median traffic.
 */
record Trust(Matrices matrices, Formulation formulation, Shared<Topology> topology) {
    private record Size(int slot, long readings, double traffic) implements Serializable {
        static Size of(SlotFit fit) {
            return new Size(
                    fit.outcome().slot(),
                    Arrays.stream(fit.readings().trusted())
                            .filter(Double::isFinite)
                            .count(),
                    Vectors.sum(fit.fitted()));
        }
    }

    OutputTable table() {
        InputException.require(
                formulation.criterion() != Criterion.PRIOR, "--trust does not apply to gravity, which fits no reading");
        SlotFit fit = typicalSlot();
        Network network = matrices.network();
        SharedValue<Topology> names = topology;
        Shared<Timeline> times = Shared.of(network.context(), matrices.timeline());
        Shards.View<PairShard, IntFunction<double[]>> resolution =
                Resolution.of(matrices.shards(), fit, formulation, topology);
        JavaRDD<Row> rows = matrices.shards().rdd().flatMap(shard -> {
            IntFunction<double[]> estimates = fit.answer().columnsOf(shard);
            IntFunction<double[]> figures = resolution.of(shard);
            Ids nodes = names.get().nodes();
            return Batches.flatMap(IntStream.range(0, shard.destinations()).iterator(), k -> {
                double[] demands = estimates.apply(k);
                double[] trust = figures.apply(k);
                String destination = nodes.name(shard.routes(k).destination());
                return IntStream.range(0, demands.length)
                        .mapToObj(origin -> times.get()
                                .row(
                                        fit.outcome().slot(),
                                        nodes.name(origin),
                                        destination,
                                        demands[origin],
                                        trust[origin]))
                        .toList();
            });
        });
        return new OutputTable(
                network.spark(), OutputTable.schema(matrices.timeline(), "src", "dst", "demand#", "trust#"), rows);
    }

    private SlotFit typicalSlot() {
        List<Size> sizes = Tasks.overEach(matrices.fits().slots(), Size::of);
        long most = sizes.stream().mapToLong(Size::readings).max().orElseThrow();
        List<Size> fullest = sizes.stream()
                .filter(size -> size.readings == most)
                .sorted(Comparator.comparingDouble(Size::traffic))
                .toList();
        int slot = fullest.get(fullest.size() / 2).slot;
        return matrices.fits()
                .slots()
                .filter(fit -> fit.outcome().slot() == slot)
                .collect()
                .get(0);
    }
}
