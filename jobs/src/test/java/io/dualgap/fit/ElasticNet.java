package io.dualgap.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The least penalised squared loss on a tidy LIBSVM file, by cyclic coordinate descent on dense columns. */
public final class ElasticNet {
    private ElasticNet() {}

    public static double optimum(Path file, int features, double l2, double l1) throws IOException {
        List<String> lines = Files.readAllLines(file);
        int n = lines.size();
        double[][] columns = new double[features + 1][n];
        double[] residual = new double[n];
        for (int i = 0; i < n; i++) {
            String[] words = lines.get(i).split("[ :]");
            residual[i] = Double.parseDouble(words[0]);
            columns[0][i] = 1;
            for (int k = 1; k < words.length; k += 2) {
                columns[Integer.parseInt(words[k])][i] = Double.parseDouble(words[k + 1]);
            }
        }
        double[] w = new double[features + 1];
        for (double moved = 1; moved > 1e-12; ) {
            moved = 0;
            for (int j = 0; j <= features; j++) {
                double square = dot(columns[j], columns[j]) / n;
                double pull = dot(columns[j], residual) / n + square * w[j];
                double next =
                        j == 0 ? pull : Math.abs(pull) <= l1 ? 0 : (pull - Math.copySign(l1, pull)) / (square + l2);
                for (int i = 0; i < n; i++) {
                    residual[i] -= (next - w[j]) * columns[j][i];
                }
                moved += Math.abs(next - w[j]);
                w[j] = next;
            }
        }
        return dot(residual, residual) / (2 * n)
                + Arrays.stream(w)
                        .skip(1)
                        .map(v -> l2 * v * v / 2 + l1 * Math.abs(v))
                        .sum();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
