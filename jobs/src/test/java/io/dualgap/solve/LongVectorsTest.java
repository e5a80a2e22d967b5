package io.dualgap.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Result;
import io.dualgap.methods.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conjugate gradients on more unknowns than a Hessian is formed for. */
class LongVectorsTest extends CommandTest {
    /** A chain whose rows differ in scale by a factor of a million. */
    private Path chain(int size, double diagonal) {
        List<String> lines = new ArrayList<>(
                List.of("%%MatrixMarket matrix coordinate real symmetric", size + " " + size + " " + (2 * size - 1)));
        for (int i = 1; i <= size; i++) {
            lines.add(i + " " + i + " " + diagonal * scale(i) * scale(i));
            if (i > 1) {
                lines.add(i + " " + (i - 1) + " " + -scale(i) * scale(i - 1));
            }
        }
        return file("A.mtx", lines.toArray(String[]::new));
    }

    private static double scale(int i) {
        return Math.pow(10, i % 4);
    }

    private static double wanted(int i, int size) {
        return i < 1 || i > size ? 0 : 2 + Math.sin(i * (double) i);
    }

    private Result solve(int size, double diagonal) {
        Path rhs = file(
                "b.txt",
                IntStream.rangeClosed(1, size)
                        .mapToObj(i -> Double.toString(
                                scale(i) * (diagonal * wanted(i, size) - wanted(i - 1, size) - wanted(i + 1, size))))
                        .toArray(String[]::new));
        return run("solve --method cg --objective quadratic --matrix", chain(size, diagonal), "--rhs", rhs);
    }

    private static double[] solution(Result result) throws IOException {
        return Files.readAllLines(result.succeeded().file("solution.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(',') + 1)))
                .toArray();
    }

    private static void assertFinds(Result result, int size) throws IOException {
        double[] scaled = Vectors.multiply(solution(result), Vectors.of(size, k -> scale(k + 1)));
        assertThat(scaled).containsExactly(Vectors.of(size, k -> wanted(k + 1, size)), within(1e-3));
    }

    @Test
    void findsAKnownSolutionInRoundsAndInOneTask() throws IOException {
        assertFinds(solve(1500, 2.03), 1500);
        assertFinds(solve(100_000, 2.03), 100_000);
    }

    @Test
    void aDominantDiagonalBoundsTheErrorWithoutASecondSolve() throws IOException {
        int size = 3000;
        List<String> lines = new ArrayList<>(
                List.of("%%MatrixMarket matrix coordinate real symmetric", size + " " + size + " " + (2 * size - 1)));
        IntStream.rangeClosed(1, size).forEach(i -> lines.add(i + " " + i + " 2.05"));
        IntStream.rangeClosed(2, size).forEach(i -> lines.add(i + " " + (i - 1) + " -1"));
        double[] x = Vectors.of(size, k -> wanted(k + 1, size));
        double[] b = Vectors.of(size, k -> 2.05 * x[k] - wanted(k, size) - wanted(k + 2, size));

        Result result = solve("cg", lines, b).succeeded();

        assertThat(-Vectors.dot(x, b) / 2).isBetween(result.figure("lower_bound"), result.figure("objective"));
        assertThat(Vectors.norm(Vectors.minus(solution(result), x), Double.POSITIVE_INFINITY))
                .isLessThan(3 * result.figure("coefficient_error"));
        // At a condition number of 81, fifteen digits would take 155 steps, and six take 65.
        assertThat(result.figure("rounds")).isLessThan(80);
    }

    /** The last two equations are faint and all but dependent, and their variables as large as the rest. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "cg"})
    void aFaintEquationIsSolvedToo(String method) throws IOException {
        int size = 1502;
        List<String> lines = new ArrayList<>(
                List.of("%%MatrixMarket matrix coordinate real symmetric", size + " " + size + " " + (2 * size - 2)));
        IntStream.rangeClosed(1, 1500).forEach(i -> lines.add(i + " " + i + " 3"));
        IntStream.rangeClosed(2, 1500).forEach(i -> lines.add(i + " " + (i - 1) + " -1"));
        lines.addAll(List.of("1501 1501 1.000001e-10", "1502 1502 1.000001e-10", "1502 1501 -1e-10"));
        double[] x = Vectors.concat(Vectors.of(1500, k -> wanted(k + 1, 1500)), new double[] {5, 3});
        double[] b = Vectors.concat(
                Vectors.of(1500, k -> 3 * x[k] - wanted(k, 1500) - wanted(k + 2, 1500)),
                new double[] {2.000005e-10, -1.999997e-10});

        Result result = solve(method, lines, b);

        assertThat(solution(result)).containsExactly(x, within(5e-3));
    }

    private Result solve(String method, List<String> matrix, double[] b) {
        return run(
                "solve --objective quadratic --method",
                method,
                "--matrix",
                file("A.mtx", matrix.toArray(String[]::new)),
                "--rhs",
                file("b.txt", Arrays.stream(b).mapToObj(Double::toString).toArray(String[]::new)));
    }

    @Test
    void anIndefiniteMatrixIsNotCalledSolved() {
        assertThat(solve(1500, 1.999).status()).isEqualTo(3);
    }
}
