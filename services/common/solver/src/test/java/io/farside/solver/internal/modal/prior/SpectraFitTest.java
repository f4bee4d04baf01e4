package io.farside.solver.internal.modal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.internal.modal.prior.Part.Prior;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Periodograms are drawn from known spectra, on a square of unit cells. */
class SpectraFitTest {
    private static final int SIDE = 64;
    private static final BoxAxis AXIS = new BoxAxis(SIDE, 1, 0.5, Edge.INSULATED, Edge.INSULATED, false);
    private static final Modes MODES = new Box(List.of(AXIS, AXIS)).modes(Double.POSITIVE_INFINITY);
    private static final double WHITE = 1e-4;

    private static double signal(double k) {
        return 50 / Math.pow(1 + k * k / 0.1, 2);
    }

    private static double gain(double k) {
        return Math.exp(-4 * k * k);
    }

    private static double blurredNoise(double k) {
        return WHITE * (1 + 100 * Math.exp(-k * k));
    }

    /** Offsets of this variance, one for each column, reach only the modes that are constant down the columns. */
    private static double stripedNoise(int mode, double variance) {
        return WHITE + (MODES.index(0, mode) == 0 ? SIDE * variance : 0);
    }

    private static Periodogram draw(long seed, IntToDoubleFunction noise) {
        Random random = new Random(seed);
        Periodogram periodogram = new Periodogram(MODES, Binning.of(MODES, 1, mode -> gain(MODES.wavenumber(mode))), 0);
        for (int mode = 0; mode < MODES.size(); mode++) {
            double k = MODES.wavenumber(mode);
            double variance = gain(k) * gain(k) * signal(k) + noise.applyAsDouble(mode);
            periodogram.add(mode, 1, variance * Math.pow(random.nextGaussian(), 2), gain(k), 0);
        }
        return periodogram;
    }

    private static PowerSpectra fit(Periodogram periodogram) {
        PowerSpectra spectra = SpectraFit.fit(periodogram, new NoisePrior(1e-20, 0, true, true), SpectraFitTest::gain);
        for (double k : new double[] {0.3, 0.5, 0.7}) {
            assertThat(spectra.signal(k) / signal(k)).as("the signal at %s", k).isBetween(0.6, 1.6);
        }
        return spectra;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void whiteNoiseIsFoundWhite(long seed) {
        PowerSpectra spectra = fit(draw(seed, mode -> WHITE));
        assertThat(List.of(spectra.correlated(), spectra.striped())).containsExactly(false, false);
        assertThat(spectra.mismatch()).isZero();
        assertThat(spectra.sampleNoise(MODES, 0) / Math.sqrt(WHITE)).isCloseTo(1, within(0.04));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void blurredNoiseIsFoundCorrelated(long seed) {
        PowerSpectra spectra = fit(draw(seed, mode -> blurredNoise(MODES.wavenumber(mode))));
        assertThat(List.of(spectra.correlated(), spectra.striped())).containsExactly(true, false);
        for (double k : new double[] {1.3, 2, 3.5}) {
            assertThat(spectra.isotropicNoise(k) / blurredNoise(k)).isBetween(0.8, 1.25);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void stripesAreFoundAlongTheirOwnAxis(long seed) {
        PowerSpectra spectra = fit(draw(seed, mode -> stripedNoise(mode, WHITE)));
        assertThat(List.of(spectra.correlated(), spectra.striped())).containsExactly(false, true);
        assertThat(spectra.stripes(0, 2)).isZero();
        assertThat(spectra.stripes(1, 2) / WHITE).isBetween(0.4, 2.5);
        assertThat(spectra.isotropicNoise(2) / WHITE).isCloseTo(1, within(0.08));
    }

    private static Part part(Role role, SpectralCurve shape, double... means) {
        return Part.of(
                role,
                shape,
                0,
                Arrays.stream(means).mapToObj(mean -> new Prior(mean, 2)).toArray(Prior[]::new));
    }

    static Stream<Part> shapes() {
        return Stream.of(
                part(Role.SIGNAL, new SpectralCurve.Flat(), 0.3),
                part(Role.SIGNAL, new SpectralCurve.Matern(1), 0.3, -0.5, 0.7),
                part(Role.SIGNAL, new SpectralCurve.Shelf(), 0.3, 0.4, 1),
                part(Role.SIGNAL, new SpectralCurve.Ring(0.05), 0.3, 0.1, -1, 0.5),
                part(Role.SIGNAL, new SpectralCurve.Above(0.5, new SpectralCurve.PowerLaw(2)), 0.3, 3),
                part(Role.SIGNAL, new SpectralCurve.Spline(0.5, 0.4, 4), 0.3, -0.2, 0.6, 0.1));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void aShapesSlopesAreItsFiniteDifferences(Part part) {
        double[] wavenumbers =
                IntStream.rangeClosed(1, 30).mapToDouble(i -> i / 10.0).toArray();
        Curve curve = Terms.of(List.of(part), wavenumbers).curve(0);
        for (int parameter = 0; parameter < part.values().length; parameter++) {
            double[] above =
                    part.with(parameter, part.values()[parameter] + 1e-6).logs(wavenumbers);
            double[] below =
                    part.with(parameter, part.values()[parameter] - 1e-6).logs(wavenumbers);
            double[] slopes = new double[wavenumbers.length];
            System.arraycopy(
                    curve.slopes[parameter], 0, slopes, curve.firsts[parameter], curve.slopes[parameter].length);
            for (int i = 0; i < slopes.length; i++) {
                assertThat(slopes[i]).isCloseTo((above[i] - below[i]) / 2e-6, within(1e-5));
            }
        }
    }

    /** With a wrong score for any role, the search would stop where some parameter can still lower the cost. */
    @Test
    void aFitEndsWhereFiniteDifferencesFindNoWayDown() {
        Periodogram periodogram = draw(4, mode -> stripedNoise(mode, WHITE) + blurredNoise(MODES.wavenumber(mode)));
        Candidate candidate = new Candidate(
                new PeriodogramBins(periodogram, 1e-20, 0),
                List.of(
                        part(Role.SIGNAL, new SpectralCurve.Matern(1), 3, -1, 0),
                        part(Role.SIGNAL_FACTOR, new SpectralCurve.Spline(0.5, 0.4, 3), 0, 0, 0),
                        part(Role.WHITE_NOISE, new SpectralCurve.Flat(), -8),
                        part(Role.CORRELATED_NOISE, new SpectralCurve.Matern(0.5), -5, 0, 2),
                        part(Role.NOISE_FACTOR, new SpectralCurve.Spline(2, 0.4, 3), 0, 0, 0),
                        part(Role.STRIPES, new SpectralCurve.Flat(), -8).along(1)));
        Candidate.Fitted fitted = candidate.fit(Double.POSITIVE_INFINITY);
        for (int parameter = 0; parameter < fitted.position().length; parameter++) {
            double[] above = fitted.position().clone();
            double[] below = fitted.position().clone();
            above[parameter] += 1e-3;
            below[parameter] -= 1e-3;
            double slope = (candidate.cost(above) - candidate.cost(below)) / 2e-3;
            double curvature = (candidate.cost(above) - 2 * fitted.cost() + candidate.cost(below)) / 1e-6;
            assertThat(slope * slope / (2 * curvature))
                    .as("nats left in %s", parameter)
                    .isBetween(0.0, 0.02);
        }
    }
}
