package io.dualgap.benchmarks;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.InvalidInputDataException;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.Train;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * Judges every contender's answer by a naive loop over liblinear's reading of the data, which shares no code with
 * dualgap. An answer is a file in the form of {@code coefficients.csv}.
 */
final class Referee {
    private final FitCase fitCase;
    private final Problem problem;
    private final List<Double> classes;

    Referee(FitCase fitCase) throws IOException, InvalidInputDataException {
        this.fitCase = fitCase;
        this.problem = read(fitCase.data(), -1);
        this.classes = Arrays.stream(problem.y).distinct().sorted().boxed().toList();
    }

    static Problem read(Path data, double bias) throws IOException, InvalidInputDataException {
        try (InputStream input = new BufferedInputStream(Files.newInputStream(data))) {
            return Train.readProblem(
                    data.toString().endsWith(".bz2") ? new BZip2CompressorInputStream(input) : input, bias);
        }
    }

    int features() {
        return problem.n;
    }

    double objective(Path answer) throws IOException {
        int width = fitCase.multinomial() ? classes.size() : 1;
        double[][] weights = new double[problem.n + 1][width];
        double total = 0;
        for (String[] cells : Bench.rowsOf(answer)) {
            int feature = cells[0].equals("(intercept)") ? 0 : Integer.parseInt(cells[0]);
            double weight = Double.parseDouble(cells[cells.length - 1]);
            weights[feature][width == 1 ? 0 : classes.indexOf(Double.valueOf(cells[1]))] = weight;
            total += feature == 0 ? 0 : fitCase.l2() * weight * weight / 2 + fitCase.l1() * Math.abs(weight);
        }
        for (int row = 0; row < problem.l; row++) {
            double[] z = weights[0].clone();
            for (Feature feature : problem.x[row]) {
                for (int c = 0; c < width; c++) {
                    z[c] += feature.getValue() * weights[feature.getIndex()][c];
                }
            }
            double[] logits = width == 1 ? new double[] {0, z[0]} : z;
            double top = Arrays.stream(logits).max().orElseThrow();
            double spread = Math.log(
                    Arrays.stream(logits).map(logit -> Math.exp(logit - top)).sum());
            total += (spread + top - logits[classes.indexOf(problem.y[row])]) / problem.l;
        }
        return total;
    }
}
