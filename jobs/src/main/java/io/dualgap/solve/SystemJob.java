package io.dualgap.solve;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.driver.ShardedSolve;
import io.dualgap.formats.matrix.MatrixFile;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.DriverTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Trait;
import io.dualgap.methods.catalogue.Catalogue;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.system.Goal;
import io.dualgap.methods.system.PosedSystem;
import io.dualgap.methods.system.Slab;
import io.dualgap.methods.system.Symmetry;
import io.dualgap.methods.system.SystemSpec;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.Html;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Section;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/** Reads a problem, shards its matrix, and solves it. */
public final class SystemJob implements FinishedJob {
    /** All that some problem offers a method. */
    public static final Set<Trait> OFFERS = Set.of(
            Trait.DUAL,
            Trait.QUADRATIC,
            Trait.MATRIX,
            Trait.HESSIAN,
            Trait.FEW_VARIABLES,
            Trait.TWO_VARIABLES,
            Trait.BOUNDED,
            Trait.MAXIMUM,
            Trait.SMALL_SYSTEM,
            Trait.ONE_TASK,
            Trait.COORDINATES,
            Trait.DUAL_COORDINATES,
            Trait.SPARSE_QUADRATIC,
            Trait.SPARSE_GRADIENT,
            Trait.ORTHANT);

    private static final long ENTRIES_WORTH_A_TASK = 250_000;
    private static final long ENTRIES_IN_SHARD = 20_000_000;
    private static final double BYTES_OF_ENTRY = 50;
    private static final int VECTORS_IN_TASK = 6;
    private static final int VECTORS_ON_DRIVER = 35;

    /** Up to this many unknowns, and products for a Hessian, Newton's few rounds are the fastest. */
    private static final int FEW_UNKNOWNS = 300;

    private static final double CHEAP_HESSIAN = 1e8;
    private static final double CHEAP_PASSES = 150;
    private static final int LARGEST = 15;

    private final SparkSession spark;
    private final PosedSystem.Answer answer;
    private final SystemSpec spec;
    private final RunRecord run;

    private record Posing(Shared<SystemSpec> spec)
            implements ShardedSolve.Posing<Slab, PosedSystem, PosedSystem.Answer> {
        @Override
        public PosedSystem pose(Shards<Slab> shards, Optional<double[]> saved, Meter meter) {
            return spec.get().pose(shards, saved, meter);
        }

        @Override
        public PosedSystem.Answer answer(PosedSystem problem, Iterate best) {
            return problem.answer(best);
        }
    }

    public SystemJob(SparkSession spark, SystemRequest request, SolveSettings settings) {
        long startNanos = System.nanoTime();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        this.spark = spark;
        try (Resources kept = new Resources()) {
            MatrixFile a = MatrixFile.read(
                    spark, Objects.requireNonNull(request.inputs().get("matrix")), request.options(), kept);
            MatrixFile c = Optional.ofNullable(request.inputs().get("inequalities"))
                    .map(path -> MatrixFile.read(spark, path, request.options(), kept))
                    .orElse(null);
            long entries = a.entries() + (c == null ? 0 : c.entries());
            int count = settings.partitions().orElse((int) Math.max(
                    1 + entries / ENTRIES_IN_SHARD,
                    Math.min(context.defaultParallelism(), entries / ENTRIES_WORTH_A_TASK)));
            double vector = (double) Double.BYTES * Math.max(a.rows(), a.columns());
            new MemoryNeed(BYTES_OF_ENTRY * entries, count, VECTORS_IN_TASK * vector, VECTORS_ON_DRIVER * vector)
                    .check(context, "the " + a.rows() + " rows and " + a.columns() + " columns of " + a.name());
            SystemSpec posed = request.spec(a, c, spark);
            List<SolveSettings> contenders = Methods.each(settings).stream()
                    .map(each -> each.method(choose(each.method(), posed, entries)))
                    .toList();
            Shared<SystemSpec> shared = Shared.of(context, posed);
            SparkShards<Slab> slabs = kept.keep(Slabs.of(a, c, shared, count));
            if (request.goal() == Goal.QUADRATIC) {
                Symmetry.flaw(slabs, posed.variables()).ifPresent(flaw -> {
                    throw new InputException(a.name() + ": quadratic needs a symmetric matrix, but " + flaw);
                });
            }
            MethodComparison contest = MethodComparison.open(
                    context,
                    new MethodComparison.Identity(
                            "solve", request.describe(), () -> Slabs.fingerprint(slabs, posed), startNanos),
                    settings);
            MethodComparison.Won<PosedSystem.Answer> solved =
                    new ShardedSolve<>(slabs, contest).run(contenders, new Posing(shared));
            this.spec = posed;
            this.answer = solved.answer();
            this.run = solved.run()
                    .withFigure("rows", posed.rows())
                    .withFigure("columns", posed.variables())
                    .withFigure("entries", entries);
        }
    }

    /** {@code coordinate} takes the side that the thesis derives: the dual if there are more rows than columns. */
    private static String choose(String name, SystemSpec spec, long entries) {
        Set<Trait> traits = spec.traits();
        String chosen = name;
        if (name.equals("coordinate")
                && traits.contains(Trait.DUAL_COORDINATES)
                && (spec.goal() == Goal.NORM || spec.rows() > spec.variables())) {
            chosen = "dual-coordinate";
        } else if (name.equals(SolveSettings.AUTO)) {
            boolean cheap = spec.goal() == Goal.QUADRATIC
                    || (double) entries * entries / spec.vectors() <= CHEAP_HESSIAN + CHEAP_PASSES * entries;
            // A free quadratic takes one step, which costs no more than the audit of another method's answer.
            boolean oneStep =
                    traits.contains(Trait.QUADRATIC) && !traits.contains(Trait.BOX) && !traits.contains(Trait.SET);
            boolean secondOrder = cheap
                    && spec.goal() != Goal.LOG_SUM_EXP
                    && spec.unknowns() <= (oneStep ? SymmetricMatrix.MAX_FORMED : FEW_UNKNOWNS);
            chosen = Stream.concat(
                            secondOrder ? Stream.of("newton", "projected-newton", "interior-point") : Stream.empty(),
                            Stream.of("minimax", "lbfgs", "nesterov"))
                    .filter(each -> Catalogue.named(each)
                            .orElseThrow()
                            .objection(traits)
                            .isEmpty())
                    .findFirst()
                    .orElseThrow();
        }
        return Methods.choose(chosen, traits).name();
    }

    @Override
    public RunRecord record() {
        return run;
    }

    @Override
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        double[] x = answer.x();
        double[] multipliers = answer.multipliers();
        int equations = spec.rows() - spec.inequalities();
        int rows = spec.rows();
        DriverTable solution = new DriverTable(
                spark, OutputTable.schema("index%", "value#"), x.length, j -> RowFactory.create(j + 1L, x[j]));
        solution.writeTo(draft, "solution", format);
        if (multipliers.length > 0) {
            new DriverTable(
                            spark,
                            OutputTable.schema("index%", "value#", "constraint"),
                            multipliers.length,
                            i -> RowFactory.create(
                                    i < equations ? i + 1L : i < rows ? i - equations + 1L : 1L,
                                    multipliers[i],
                                    i < equations ? "row" : i < rows ? "inequality" : "simplex"))
                    .writeTo(draft, "multipliers", format);
        }
        List<Row> largest =
                IntStream.range(0, x.length).boxed().collect(Largest.of(LARGEST, j -> Math.abs(x[j]))).stream()
                        .map(solution.row()::apply)
                        .toList();
        long nonzeros = Arrays.stream(x).filter(value -> value != 0).count();
        RunFiles.write(
                draft,
                record,
                List.of(new Section(
                        "Largest entries",
                        nonzeros + " of " + x.length + " are not zero.",
                        Html.table(List.of("index", "value"), largest))));
    }
}
