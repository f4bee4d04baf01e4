package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.coverage;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.ModalEngine;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.modal.learn.StreamFit;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A wall whose insulated face is watched, frame after frame. Its fields are sums of cosines, known at every depth. */
class LearningTest {
    private static final double DEPTH = 0.12;

    private final StreamState state = StreamState.empty();
    private Memory memory;
    private int frames;
    private int renewals;

    static Stream<Arguments> walls() {
        return Stream.of(
                Arguments.of(cells(1.0 / 24, 24, 24), "insulated"),
                Arguments.of(cells(1.0 / 64, 64), "open"),
                Arguments.of(Fields.scattered(1, 50, 4), "open"));
    }

    /** A spot on the hidden face, or what of it reaches the measured one. */
    private static Field spot(Layout layout, double centre, double width, boolean hidden) {
        int rows = layout.dimensions() == 1 ? 1 : 20;
        return sample(layout, x -> {
            double sum = 0;
            for (int i = 0; i < 20 * rows; i++) {
                double kx = i % 20 * Math.PI;
                double ky = Math.floorDiv(i, 20) * Math.PI;
                double k = Math.hypot(kx, ky);
                double mode = Math.cos(kx * centre)
                        * Math.cos(kx * x[0])
                        * Math.cos(ky * 0.4)
                        * Math.cos(ky * x[x.length - 1]);
                sum += mode * Math.exp(-k * k * width * width / 4) / (hidden ? 1 : Math.cosh(k * DEPTH));
            }
            return sum * Math.pow(3 * width, x.length);
        });
    }

    private Solution next(Settings settings, Field clean) {
        return next(settings, clean, 0.01);
    }

    /** As the services do it. */
    private Solution next(Settings settings, Field clean, double noise) {
        Map<String, Field> inputs = Map.of("value", noisy(clean, noise, 100L * frames++));
        ModalEngine engine = new ModalEngine(settings.setup(), true, ShapeStore.NONE);
        IteratedFrame snapshots = engine.iterate(engine.prepare(new Inputs.Fields(inputs)), state);
        renewals += state.get(ModalEngine.FIT_AGE).orElseThrow().equals(StreamFit.Age.NEW) ? 1 : 0;
        return new Solution(engine.conclude(snapshots, StreamState.empty()));
    }

    @ParameterizedTest
    @MethodSource("walls")
    void aSteadySceneSharpensAndAHotSpotShowsAtOnce(Layout layout, String edges) {
        Settings settings = Fields.settings("cauchy", "insulated prior=uniform depth=" + DEPTH + " edges=" + edges);
        Field truth = spot(layout, 0.3, 0.07, true);
        Field clean = spot(layout, 0.3, 0.07, false);
        Solution latest = next(settings, clean);
        double first = error(latest.field(), truth);
        while (frames < 50) {
            latest = next(settings, clean);
        }
        assertThat(latest.summary().frames()).isEqualTo(50);
        assertThat(error(latest.field(), truth)).isLessThan(0.8 * first);
        assertThat(coverage(latest, truth)).isGreaterThan(0.85);
        assertThat(codes(latest)).isEmpty();
        assertThat(renewals).isLessThan(20);

        Field hotter = plus(truth, 0.5, spot(layout, 0.7, 0.1, true));
        latest = next(settings, plus(clean, 0.5, spot(layout, 0.7, 0.1, false)));
        assertThat(latest.summary().frames()).isEqualTo(1);
        assertThat(error(latest.field(), hotter)).isLessThan(1.3 * first);
        assertThat(coverage(latest, hotter)).isGreaterThan(0.85);
    }

    @Test
    void aDriftIsFollowedWithinTheBand() {
        Layout line = cells(1.0 / 64, 64);
        Settings settings = Fields.settings("cauchy", "insulated edges=insulated depth=" + DEPTH);
        double covered = 0;
        while (frames < 80) {
            double heat = 0.002 * frames;
            Solution solution = next(settings, plus(spot(line, 0.3, 0.07, false), heat, spot(line, 0.7, 0.1, false)));
            covered += coverage(solution, plus(spot(line, 0.3, 0.07, true), heat, spot(line, 0.7, 0.1, true))) / 80;
        }
        assertThat(covered).isGreaterThan(0.88);
    }

    @Test
    void aSensorThatDropsOutDoesNotRestartTheMean() {
        Layout line = cells(1.0 / 64, 64);
        Settings settings = Fields.settings("cauchy", "insulated edges=insulated depth=" + DEPTH);
        Solution latest = null;
        while (frames < 12) {
            Field clean = spot(line, 0.3, 0.07, false);
            clean.values()[frames % 2 == 0 ? 40 : 20] =
                    frames % 3 == 0 ? clean.values()[frames % 2 == 0 ? 40 : 20] : Double.NaN;
            latest = next(settings, clean);
        }
        assertThat(latest.summary().frames()).isEqualTo(12);
        assertThat(coverage(latest, spot(line, 0.3, 0.07, true))).isGreaterThan(0.85);
    }

    @ParameterizedTest
    @MethodSource("walls")
    void aNoisierSensorIsNoticedInItsFirstFrame(Layout layout, String edges) {
        Settings settings = Fields.settings("cauchy", "insulated depth=" + DEPTH + " edges=" + edges);
        Field clean = spot(layout, 0.3, 0.07, false);
        while (frames < 25) {
            next(settings, clean);
        }

        Solution noisier = next(settings, clean, 0.03);

        assertThat(noisier.summary().noise()).isBetween(0.022, 0.038);
        assertThat(coverage(noisier, spot(layout, 0.3, 0.07, true))).isGreaterThan(0.85);
    }

    @Test
    void oneOddFrameLeavesTheStandingFitAndTwoReplaceIt() {
        Settings settings = Fields.settings("cauchy", "insulated edges=insulated depth=" + DEPTH);
        Field clean = spot(cells(1.0 / 64, 64), 0.3, 0.07, false);
        while (frames < 30) {
            next(settings, clean);
        }
        var settled = state.get(ModalEngine.FIT).orElseThrow();

        next(settings, clean, 0.05);
        next(settings, clean);
        next(settings, clean, 0.05);
        assertThat(state.get(ModalEngine.FIT).orElseThrow()).isSameAs(settled);

        next(settings, clean, 0.05);
        assertThat(state.get(ModalEngine.FIT).orElseThrow().fits()).isOne();
        assertThat(next(settings, clean, 0.05).summary().noise()).isBetween(0.038, 0.062);
    }

    /** Large enough to be compared in blocks, and completed on a coarse grid. */
    @ParameterizedTest
    @CsvSource({"insulated, 0", "open, 0", "insulated, 19"})
    void aCameraSharpensASteadySceneAndShowsAFaintSpotAtOnce(String edges, int everyDead) {
        Layout plate = cells(1.0 / 200, 150, 200);
        Settings settings = Fields.settings("backward-heat", "diffusivity=1 time=0.004 prior=uniform edges=" + edges);
        Solver solver = Solver.of(settings);
        Solution latest = null;
        double first = 0;
        for (int frame = 0; frame <= 12; frame++) {
            Field later =
                    noisy(plus(warm(plate, 0.4, 0.004), frame < 12 ? 0 : 0.01, warm(plate, 0.7, 0.004)), 0.01, frame);
            for (int i = 0; everyDead > 0 && i < later.values().length; i += everyDead) {
                later.values()[i] = Double.NaN;
            }
            Learned learned = solver.learn(solver.iterate(solver.smooth(Map.of("later", later))), memory);
            memory = learned.memory();
            latest = learned.solution();
            first = frame == 0 ? latest.summary().uncertainty() : first;
            if (frame == 11) {
                assertThat(latest.summary().frames()).isEqualTo(12);
                assertThat(latest.summary().uncertainty()).isLessThan(0.85 * first);
                assertThat(coverage(latest, warm(plate, 0.4, 0))).isGreaterThan(0.85);
            }
        }
        assertThat(latest.summary().frames()).isOne();
    }

    /** A Gaussian that has spread for a time. */
    private static Field warm(Layout plate, double centre, double time) {
        double width = 0.006 + 4 * time;
        return sample(
                plate,
                x -> 0.006 / width * Math.exp(-(Math.pow(x[0] - centre, 2) + Math.pow(x[1] - 0.38, 2)) / width) * 3);
    }

    @Test
    void aFrameOfAnotherShapeStartsAfresh() {
        Settings settings = Fields.settings("cauchy", "insulated edges=insulated depth=" + DEPTH);
        next(settings, spot(cells(1.0 / 64, 64), 0.3, 0.07, false));
        Field other = spot(cells(1.0 / 50, 50), 0.3, 0.07, false);
        Field alone = Solver.of(settings)
                .solve(Map.of("value", noisy(other, 0.01, 100)))
                .field();
        assertThat(next(settings, other).field().values()).isEqualTo(alone.values());
    }
}
