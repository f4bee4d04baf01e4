package io.farside.solver.internal.sideways.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares the recursions with the same model written as one joint normal distribution. */
class SmootherTest {
    private static final int STEPS = 25;

    @ParameterizedTest
    @CsvSource({"'a@3mm,b@9mm', measured, 0", "'a@3mm,b@6mm,c@9mm', measured, 1.5", "a@3mm, deep, 0"})
    void givesTheDensePosteriorAndItsLikelihood(String sensors, String back, double correlation) {
        Rig rig = RigOptions.parse(Map.of("sensor", sensors, "back", back, "diffusivity", "7mm^2/s"));
        Random random = new Random(1);
        double[][] values = new double[rig.count()][];
        Arrays.setAll(values, sensor -> random.doubles(STEPS).toArray());
        int[][] counts = new int[rig.count()][STEPS];
        Arrays.stream(counts).forEach(row -> Arrays.fill(row, 2));
        Steps steps = new Steps(IntStream.range(0, STEPS).asDoubleStream().toArray(), values, counts, new BitSet());
        ReducedModel model = rig.conductors(1, STEPS).get(0).reduce(rig.depths(), 1);
        Prior prior =
                new Prior(random.doubles(Prior.size(rig.count()), 0.05, 0.2).toArray(), 0.3, 0.5, correlation);
        int lasting = new StateSpace(
                        new Segment(
                                rig, model, steps, null, new TemperatureScaling(0, 1), 1, new double[rig.count()], 0),
                        prior)
                .lasting;
        Checkpoint start = new Checkpoint(
                -1,
                new double[lasting],
                MatrixUtils.createRealIdentityMatrix(lasting).getData());
        Segment segment =
                new Segment(rig, model, steps, start, new TemperatureScaling(0, 1), 1, new double[rig.count()], 0);

        SmootherOutput output =
                Smoother.estimate(segment, prior, VarianceFit.EVEN, -1).output();

        RealMatrix joint = jointCovariance(segment, prior);
        int size = joint.getRowDimension();
        RealMatrix ofReadings = joint.getSubMatrix(STEPS, size - 1, STEPS, size - 1);
        RealVector readings = new ArrayRealVector(
                Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray());
        for (int i = 0; i < size - STEPS; i++) {
            ofReadings.addToEntry(i, i, prior.variances()[Prior.white(i / STEPS)] / 2);
        }
        LUDecomposition factors = new LUDecomposition(ofReadings);
        for (int step = 0; step < STEPS; step++) {
            RealVector link = joint.getRowVector(step).getSubVector(STEPS, size - STEPS);
            RealVector weights = factors.getSolver().solve(link);
            assertThat(output.means[0][step]).isCloseTo(weights.dotProduct(readings), within(1e-8));
            assertThat(output.variances[0][step])
                    .isCloseTo(joint.getEntry(step, step) - weights.dotProduct(link), within(1e-8));
        }
        double surprise = readings.dotProduct(factors.getSolver().solve(readings));
        assertThat(output.likelihood).isCloseTo(-(Math.log(factors.getDeterminant()) + surprise) / 2, within(1e-7));
    }

    /** Of the surface at each step, and then of each sensor without its white noise. */
    private static RealMatrix jointCovariance(Segment segment, Prior prior) {
        StateSpace space = new StateSpace(segment, prior);
        Transition transition = new Transition(space, (float) segment.before(0));
        RealMatrix map = MatrixUtils.createRealMatrix(space.size, space.size);
        Moments state = new Moments(space.size);
        for (int i = 0; i < space.size; i++) {
            Moments unit = new Moments(space.size);
            unit.vector[i] = 1;
            transition.forward(unit, index -> 0);
            map.setColumn(i, unit.vector);
            state.matrix[i][i] = i < space.lasting ? 1 : 0;
        }
        space.unknownNoise()
                .forEach(shock -> state.widen(shock.start(), shock.direction(), prior.variances()[shock.variance()]));
        Moments shocks = new Moments(space.size);
        transition.forward(shocks, index -> prior.variances()[index]);
        RealMatrix seen = MatrixUtils.createRealMatrix(Stream.concat(Stream.of(space.surface), Stream.of(space.sensors))
                .toArray(double[][]::new));
        int places = seen.getRowDimension();
        RealMatrix joint = MatrixUtils.createRealMatrix(places * STEPS, places * STEPS);
        RealMatrix covariance = MatrixUtils.createRealMatrix(state.matrix);
        for (int early = 0; early < STEPS; early++) {
            covariance =
                    map.multiply(covariance).multiply(map.transpose()).add(MatrixUtils.createRealMatrix(shocks.matrix));
            RealMatrix carried = covariance;
            for (int late = early; late < STEPS; late++, carried = map.multiply(carried)) {
                RealMatrix block = seen.multiply(carried).multiply(seen.transpose());
                for (int i = 0; i < places * places; i++) {
                    double entry = block.getEntry(i / places, i % places);
                    joint.setEntry(i / places * STEPS + late, i % places * STEPS + early, entry);
                    joint.setEntry(i % places * STEPS + early, i / places * STEPS + late, entry);
                }
            }
        }
        return joint;
    }
}
