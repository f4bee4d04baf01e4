package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A model's parts, tabulated at ascending wavenumbers and summed by their roles. It is filled anew for each set of parameters. */
final class Terms {
    /** The hidden field's spectrum, up to {@link #signalCount}, and 0 beyond. */
    final double[] signal;

    /** The noise that is correlated or a mismatch. */
    final double[] shaped;

    double white;
    int signalCount;

    private final List<Part> parts;
    private final Curve[] curves;
    private final double[] negligibleSignal;
    private final double[] zeros;
    private double[] filledFor = {};
    private double[] signalFactor;
    private double[] noiseFactor;

    /** @param negligibleSignal at each wavenumber, a signal that would matter neither there nor at any higher one */
    Terms(List<Part> parts, double[] wavenumbers, double[] negligibleSignal) {
        this.parts = parts;
        this.negligibleSignal = negligibleSignal;
        signal = new double[wavenumbers.length];
        shaped = new double[wavenumbers.length];
        zeros = new double[wavenumbers.length];
        signalFactor = new double[wavenumbers.length];
        Arrays.fill(signalFactor, 1);
        noiseFactor = signalFactor;
        curves = new Curve[parts.size()];
        for (int part = 0; part < curves.length; part++) {
            curves[part] =
                    parts.get(part).shape().table(wavenumbers, parts.get(part).values().length);
            signalFactor = role(part) == Role.SIGNAL_FACTOR ? curves[part].values : signalFactor;
            noiseFactor = role(part) == Role.NOISE_FACTOR ? curves[part].values : noiseFactor;
        }
    }

    /** The parts at the parameters that they hold, with nothing neglected. */
    static Terms of(List<Part> parts, double[] wavenumbers) {
        Terms terms = new Terms(parts, wavenumbers, new double[wavenumbers.length]);
        terms.fill(joined(parts, Part::values));
        return terms;
    }

    /** One array for all the parts' parameters. */
    static double[] joined(List<Part> parts, Function<Part, double[]> piece) {
        return parts.stream().map(piece).flatMapToDouble(Arrays::stream).toArray();
    }

    void fill(double[] parameters) {
        Arrays.fill(signal, 0, signalCount, 0);
        Arrays.fill(shaped, 0);
        signalCount = 0;
        white = 0;
        int at = 0;
        for (int part = 0; part < curves.length; part++) {
            if (role(part) == Role.WHITE_NOISE) {
                white += Math.exp(parameters[at]);
            }
            int end = at + curves[part].slopes.length;
            if (filledFor.length == 0 || !Arrays.equals(parameters, at, end, filledFor, at, end)) {
                double[] negligible = role(part) == Role.SIGNAL ? negligibleSignal : zeros;
                curves[part].count = parts.get(part).shape().fill(curves[part], parameters, at, negligible);
            }
            at = end;
        }
        filledFor = parameters;
        for (int part = 0; part < curves.length; part++) {
            if (role(part) == Role.SIGNAL) {
                Dense.addProduct(signal, curves[part].count, curves[part].values, signalFactor);
                signalCount = Math.max(signalCount, curves[part].count);
            } else if (role(part).isShapedNoise()) {
                Dense.addProduct(shaped, curves[part].count, curves[part].values, noiseFactor);
            }
        }
    }

    Curve curve(int part) {
        return curves[part];
    }

    /** The noise that depends on the wavenumber alone. */
    double noise(int index) {
        return white + shaped[index];
    }

    /** Writes how much of its role's sum a part scales, and returns up to where that is not 0. */
    int scaledBy(int part, double[] amounts) {
        Curve curve = curves[part];
        Role role = role(part);
        int count = role == Role.SIGNAL_FACTOR ? signalCount : curve.count;
        if (role == Role.SIGNAL || role.isShapedNoise()) {
            Arrays.fill(amounts, 0, count, 0);
            Dense.addProduct(amounts, count, curve.values, role == Role.SIGNAL ? signalFactor : noiseFactor);
        } else {
            double[] scaled = role == Role.SIGNAL_FACTOR ? signal : role == Role.NOISE_FACTOR ? shaped : curve.values;
            System.arraycopy(scaled, 0, amounts, 0, count);
        }
        return count;
    }

    private Role role(int part) {
        return parts.get(part).role();
    }
}
