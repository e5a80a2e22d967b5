package io.dualgap.benchmarks;

import de.bwaldvogel.liblinear.InvalidInputDataException;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** liblinear's Java port as a process. Arguments: data, l2, l1, its stopping tolerance, and the answer's file. */
public final class LiblinearPeer {
    private LiblinearPeer() {}

    public static void main(String[] arguments) throws IOException, InvalidInputDataException {
        double l2 = Double.parseDouble(arguments[1]);
        double l1 = Double.parseDouble(arguments[2]);
        Problem problem = Referee.read(Path.of(arguments[0]), 1);
        Parameter parameter = new Parameter(
                l1 > 0 ? SolverType.L1R_LR : SolverType.L2R_LR,
                1 / ((l1 + l2) * problem.l),
                Double.parseDouble(arguments[3]));
        parameter.setRegularizeBias(false);
        Linear.disableDebugOutput();
        Model model = Linear.train(problem, parameter);
        double sign = model.getLabels()[0] > model.getLabels()[1] ? 1 : -1;
        double[] weights = model.getFeatureWeights();
        try (BufferedWriter output = Files.newBufferedWriter(Path.of(arguments[4]))) {
            output.write("feature,weight\n");
            for (int j = 0; j < weights.length; j++) {
                output.write((j == weights.length - 1 ? "(intercept)" : Integer.toString(j + 1)) + ","
                        + sign * weights[j] + "\n");
            }
        }
        System.out.println("{}");
    }
}
