package io.dualgap.benchmarks;

import io.dualgap.methods.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * {@code rank} beside GraphX, as whole processes that read an edge list and write the ranks to the same true L1 error.
 */
final class RankSuite {
    private static final int NODES = 1_000_000;
    private static final int EDGES = 10_000_000;
    private static final int SITE = 200;

    private final int[] sources = new int[EDGES];
    private final int[] targets = new int[EDGES];
    private final int[] degrees = new int[NODES];
    private final BitSet present = new BitSet();

    /** Like the web: degrees are skewed, a tenth of the pages dangle, and four links in five stay within their site. */
    private RankSuite() {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(sources, edge -> ((int) (0.9 * NODES * Math.pow(random.nextDouble(), 1.5))) * 10 / 9);
        Arrays.sort(sources);
        for (int edge = 0; edge < EDGES; edge++) {
            double skewed = Math.pow(random.nextDouble(), 3);
            targets[edge] = random.nextDouble() < 0.8
                    ? sources[edge] / SITE * SITE + (int) (SITE * skewed)
                    : (int) (((long) (NODES * skewed)) * 7919 % NODES);
            degrees[sources[edge]]++;
            present.set(sources[edge]);
            present.set(targets[edge]);
        }
    }

    static void besideGraphx() throws IOException, InterruptedException {
        RankSuite graph = new RankSuite();
        Path edges = Files.createDirectories(Bench.WORK).resolve("edges.txt");
        Files.write(edges, (Iterable<String>) () -> IntStream.range(0, EDGES)
                .mapToObj(edge -> graph.sources[edge] + "\t" + graph.targets[edge])
                .iterator());
        double[] exact = Vectors.filled(NODES, 1);
        for (int step = 0; step < 200; step++) {
            exact = graph.iterated(exact);
        }
        Bench.header("Solver", "Rounds", "True L1 error", "Whole, s", "Ratio");
        Bench.Timed ours = Bench.dualgap("rank --edges", edges);
        double error = graph.error(read(Bench.RESULT.resolve("ranks.csv")), exact);
        Bench.row("dualgap", ours.figure("/rounds"), error, ours.seconds(), 1);
        int iterations = 0;
        for (double[] ranks = Vectors.filled(NODES, 1); graph.error(ranks, exact) > error; iterations++) {
            ranks = graph.iterated(ranks);
        }
        Path answer = Bench.WORK.resolve("graphx.csv");
        Bench.Timed theirs = Bench.peer(Bench.java(GraphxPeer.class), edges, iterations, answer);
        Bench.row(
                "GraphX",
                iterations,
                graph.error(read(answer), exact),
                theirs.seconds(),
                theirs.seconds() / ours.seconds());
    }

    /**
     * GraphX's own iteration, whose limit is in proportion to the ranks. It gives the referee's answer, and GraphX's
     * least rounds.
     */
    private double[] iterated(double[] ranks) {
        double[] next = Vectors.filled(NODES, 0.15);
        for (int edge = 0; edge < EDGES; edge++) {
            next[targets[edge]] += 0.85 * ranks[sources[edge]] / degrees[sources[edge]];
        }
        return next;
    }

    private double error(double[] ranks, double[] exact) {
        double total = present.stream().mapToDouble(node -> ranks[node]).sum();
        double exactTotal = present.stream().mapToDouble(node -> exact[node]).sum();
        return present.stream()
                .mapToDouble(node -> Math.abs(ranks[node] / total - exact[node] / exactTotal))
                .sum();
    }

    private static double[] read(Path file) throws IOException {
        double[] ranks = new double[NODES];
        Bench.rowsOf(file).forEach(cells -> ranks[Integer.parseInt(cells[0])] = Double.parseDouble(cells[1]));
        return ranks;
    }
}
