package io.farside.solver.internal.modal.iterate;

import io.farside.solver.Field;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Responses;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;

/**
 * All that is needed to form any iterate of a smoothed frame.
 *
 * @param maxWavenumber up to which {@code limit} or {@code guess} reaches
 * @param limit the fixed point, for the modes that smoothing kept
 * @param guess φ₀, or empty for zero
 * @param plane the fixed point's plane
 */
public record ModalIterates(Scene scene, double maxWavenumber, double[] limit, double[] guess, double[] plane) {
    public static ModalIterates of(ModalFrame frame, double[] limit, WavenumberLimits reach) {
        Modes smoothed = frame.scene().spectrum().modes(frame.maxWavenumber()).upTo(reach.smoothing());
        int kept = smoothed.wavenumber(0) > reach.smoothing() * WavenumberLimits.ROUNDING ? 0 : smoothed.size();
        double highest = frame.guess().length > 0 ? frame.maxWavenumber() : smoothed.maxWavenumber();
        return new ModalIterates(frame.scene(), highest, Arrays.copyOf(limit, kept), frame.guess(), frame.plane());
    }

    public Modes modes() {
        return scene.spectrum().modes(maxWavenumber);
    }

    /** The coefficients under a rule that needs no spectra. */
    public double[] coefficients(Rule rule) {
        Modes modes = modes();

        Responses responses = new Responses(scene.problem(), modes);
        double[] coefficients = new double[Math.max(limit.length, guess.length)];
        for (int mode = 0; mode < coefficients.length; mode++) {
            double k = modes.wavenumber(mode);
            double gap = responses.at(mode).gap();
            coefficients[mode] = (mode < limit.length ? rule.kept(k, gap, 1) * limit[mode] : 0)
                    + (mode < guess.length ? rule.fromGuess(k, gap) * guess[mode] : 0);
        }
        return coefficients;
    }

    /** A plane converges as the constant mode does. A guess is held less the plane, and so brings its share back. */
    public double[] plane(Rule rule) {
        return guess.length > 0
                ? plane
                : Dense.scaled(plane, rule.kept(0, scene.problem().at(0).gap(), 1));
    }

    public Field field(Rule rule) {
        return scene.field(scene.values(modes(), coefficients(rule), plane(rule)));
    }
}
