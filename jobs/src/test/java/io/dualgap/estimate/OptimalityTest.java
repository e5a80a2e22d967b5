package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.Network;
import io.dualgap.traffic.reference.ExplicitRouting;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every model and method, checked by the optimality conditions on the explicit matrix. */
@ExtendWith(DirectRounds.class)
class OptimalityTest extends CommandTest {
    private static final int NODES = 9;

    private Path data;
    private RealMatrix routing;
    private RealVector readings;
    private RealVector gravity;

    @BeforeEach
    void generate() {
        data = run("generate network --unit-weights --sigma 2 --nodes", NODES)
                .succeeded()
                .folder();
        Network network =
                Network.read(TestSpark.session(), data.resolve("links.csv").toString());
        ExplicitRouting explicit =
                new ExplicitRouting(network.topology().graph().orElseThrow());
        int links = network.links().size();
        routing = MatrixUtils.createRealMatrix(links + 2 * NODES, NODES * NODES);
        for (int pair = 0; pair < NODES * NODES; pair++) {
            int origin = network.nodes().indexOf("n" + pair / NODES);
            int destination = network.nodes().indexOf("n" + pair % NODES);
            routing.setColumn(pair, Arrays.copyOf(explicit.column(origin, destination), links + 2 * NODES));
            routing.setEntry(links + pair / NODES, pair, 1);
            routing.setEntry(links + NODES + pair % NODES, pair, 1);
        }
        readings = routing.operate(vector(Csv.numbers(data.resolve("truth.csv"), "demand", "src", "dst")));
        RealVector ingress = readings.getSubVector(links, NODES);
        RealMatrix product = ingress.outerProduct(readings.getSubVector(links + NODES, NODES));
        gravity = new ArrayRealVector(Vectors.concat(product.getData())).mapDivide(ingress.getL1Norm());
    }

    private static RealVector vector(Map<String, Double> matrix) {
        return new ArrayRealVector(IntStream.range(0, NODES * NODES)
                .mapToDouble(pair -> matrix.getOrDefault("n" + pair / NODES + ">n" + pair % NODES, 0.0))
                .toArray());
    }

    private Result estimate(String method, String options) {
        return run("estimate --partitions 2 --tol 1e-10 --method", method, options, readingsIn(data))
                .succeeded();
    }

    private RealVector residual(RealVector x) {
        return routing.operate(x).subtract(readings);
    }

    /** The part of a gradient that no prices explain on the pairs with traffic; elsewhere it must push toward zero. */
    private void assertStationary(RealVector x, RealVector gradient) {
        int[] open = IntStream.range(0, x.getDimension())
                .filter(pair -> x.getEntry(pair) > 1e-7)
                .toArray();
        RealMatrix columns = routing.transpose()
                .getSubMatrix(open, IntStream.range(0, readings.getDimension()).toArray());
        RealVector onOpen = new ArrayRealVector(Vectors.select(gradient.toArray(), open));
        RealVector slack = gradient.subtract(routing.preMultiply(
                new SingularValueDecomposition(columns).getSolver().solve(onOpen)));

        assertThat(Vectors.norm(Vectors.select(slack.toArray(), open))).isLessThan(1e-6);
        assertThat(slack.getMinValue()).isGreaterThan(-1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs", "fast-gradient"})
    void mmi(String method) {
        Result result = estimate(method, "--model mmi --noise 0");
        RealVector x = vector(result.matrix());
        RealVector logRatio = x.ebeDivide(gravity).map(Math::log);

        assertThat(residual(x).getNorm()).isLessThan(1.01e-10 * readings.getNorm());
        assertStationary(x, logRatio);
        assertThat(result.figure("objective"))
                .isCloseTo(x.dotProduct(logRatio) - x.getL1Norm() + gravity.getL1Norm(), withinPercentage(1e-9));
        assertThat(result.summary().get("method").asText()).isEqualTo(method);
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs", "fast-gradient"})
    void tomogravity(String method) {
        Result result = estimate(method, "--model tomogravity --noise 0");
        RealVector x = vector(result.matrix());
        RealVector relative = x.subtract(gravity).ebeDivide(gravity);

        assertThat(x.getMinValue()).as("some pair is at its bound").isZero();
        assertThat(residual(x).getNorm()).isLessThan(1.01e-10 * readings.getNorm());
        assertStationary(x, relative);
        assertThat(result.figure("objective"))
                .isCloseTo(relative.dotProduct(x.subtract(gravity)), withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs", "fast-gradient"})
    void leastSquaresOverAllRealsSolvesItsNormalEquations(String method) {
        Result result = estimate(method, "--model least-squares --load-weight 3 --prior-weight 0.5 --allow-negative");
        RealMatrix normal = routing.transpose()
                .multiply(routing)
                .scalarMultiply(3)
                .add(MatrixUtils.createRealIdentityMatrix(NODES * NODES).scalarMultiply(0.5));
        RealVector exact = new LUDecomposition(normal)
                .getSolver()
                .solve(routing.preMultiply(readings).mapMultiply(3).add(gravity.mapMultiply(0.5)));

        assertThat(vector(result.matrix()).getDistance(exact)).isLessThan(1e-4 * exact.getNorm());
        assertThat(result.figure("objective"))
                .isCloseTo(
                        1.5 * Math.pow(residual(exact).getNorm(), 2) + 0.25 * Math.pow(exact.getDistance(gravity), 2),
                        withinPercentage(1e-7));
    }

    @Test
    void leastSquaresIsAFixedPointOfItsProjectedStep() {
        RealVector x = vector(
                estimate("newton", "--model least-squares --prior-weight 0.5").matrix());
        RealVector stepped = gravity.subtract(routing.preMultiply(residual(x)).mapDivide(0.5))
                .map(demand -> Math.max(0, demand));

        assertThat(x.getDistance(stepped)).isLessThan(1e-4 * x.getNorm());
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs", "fast-gradient"})
    void entropyOnTheSimplexIsAFixedPointOfItsSoftmax(String method) {
        Result result = estimate(method, "--model simplex-entropy --prior uniform --load-weight 2 --prior-weight 0.1");
        double total = gravity.getL1Norm();
        RealVector shares = vector(result.matrix()).mapDivide(total);
        RealVector misfit = residual(shares.mapMultiply(total)).mapDivide(total);
        RealVector softmax = routing.preMultiply(misfit).mapMultiply(-2 / 0.1).map(Math::exp);

        assertThat(shares.getL1Norm()).isCloseTo(1, within(1e-12));
        assertThat(shares.getL1Distance(softmax.mapDivide(softmax.getL1Norm()))).isLessThan(1e-4);
        double entropy = shares.dotProduct(shares.map(Math::log)) + Math.log(NODES * NODES);
        assertThat(result.figure("objective"))
                .isCloseTo(misfit.dotProduct(misfit) + 0.1 * entropy, withinPercentage(1e-8));
    }
}
