package io.dualgap.benchmarks;

import io.dualgap.generate.NetworkRecipe;
import io.dualgap.generate.RandomTopology;
import io.dualgap.methods.linalg.DenseRows;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.ShortestPaths;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The inner loops under JMH, on one core and on data larger than its caches, beside a plain copy of memory. */
@State(Scope.Benchmark)
public class Kernels {
    private static final int ITEMS = 8_000_000;
    private static final int NODES = 10_000;
    private static final int ROW = 100;
    private static final int COLUMNS = 100_000;

    /** The bytes that each kernel streams for an item: a pair or an entry. */
    private static final Map<String, Integer> BYTES = Map.of(
            "copy",
            8,
            "treeSweeps",
            8,
            "compactSweeps",
            4,
            "sparseGradient",
            12,
            "denseGradient",
            8,
            "denseHessian",
            8);

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] values = random.doubles(ITEMS).toArray();
    private final double[] target = new double[ITEMS];
    private final double[] vector = random.doubles(2 * COLUMNS).toArray();
    private final Rows dense = new DenseRows(ITEMS / ROW, ROW, values);
    private final Rows sparse = new SparseRows(
            IntStream.rangeClosed(0, ITEMS / ROW).map(row -> row * ROW).toArray(),
            random.doubles(ITEMS).mapToInt(u -> (int) Math.pow(COLUMNS, u)).toArray(),
            values);
    private final ShortestPaths paths =
            new ShortestPaths(RandomTopology.of(new NetworkRecipe(NODES, 1, 10.4, 1, false, 1))
                    .graph()
                    .orElseThrow());
    private final Routes[] trees =
            IntStream.range(0, ITEMS / NODES).mapToObj(paths::routesTo).toArray(Routes[]::new);
    private final Routes[] compact = IntStream.range(0, ITEMS / NODES)
            .mapToObj(node -> paths.routesTo(node, true))
            .toArray(Routes[]::new);

    static void measure() throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(Kernels.class.getName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .warmupIterations(2)
                        .warmupTime(TimeValue.milliseconds(500))
                        .measurementIterations(3)
                        .measurementTime(TimeValue.milliseconds(500))
                        .forks(1)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        Bench.header("Kernel", "ns an item", "GB/s streamed");
        for (RunResult result : results) {
            String name = result.getPrimaryResult().getLabel();
            double nanoseconds = result.getPrimaryResult().getScore() / ITEMS;
            Bench.row(name, nanoseconds, BYTES.getOrDefault(name, 0) / nanoseconds);
        }
    }

    @Benchmark
    public double[] copy() {
        System.arraycopy(values, 0, target, 0, ITEMS);
        return target;
    }

    @Benchmark
    public double[] treeSweeps() {
        return sweep(trees);
    }

    @Benchmark
    public double[] compactSweeps() {
        return sweep(compact);
    }

    private double[] sweep(Routes[] routes) {
        double[] byOrigin = new double[NODES];
        for (Routes tree : routes) {
            tree.sumAlong(vector, byOrigin);
            tree.carry(byOrigin, target);
        }
        return target;
    }

    @Benchmark
    public double[] sparseGradient() {
        return gradient(sparse);
    }

    @Benchmark
    public double[] denseGradient() {
        return gradient(dense);
    }

    @Benchmark
    public SymmetricMatrix denseHessian() {
        return dense.gram(Arrays.copyOf(values, dense.rows()), ROW);
    }

    private double[] gradient(Rows rows) {
        for (int row = 0; row < rows.rows(); row++) {
            rows.addTo(row, rows.dot(row, vector), target);
        }
        return target;
    }
}
