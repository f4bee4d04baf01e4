package io.farside.solver.internal.sideways.body;

import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Finds a slab's few modes. Cosines would take hundreds, and a deep body has no discrete ones. So the heat equation is
 * projected on its own exact responses to periodic heating, adding the one that is matched worst until all are matched.
 */
final class SlabReduction {
    private static final int MAX_MODES = 48; // Bounds the smoother's cost, which grows as their square
    private static final double RELATIVE_ERROR = 1e-3; // Finer than any depth or diffusivity is known
    private static final double NEGLIGIBLE = 0.03; // This share of the heated plane's response is lost in any noise
    private static final double LENIENCE = 5; // The heated plane's own response touches no reading
    private static final double LEAST_NOVELTY = 1e-9; // A response that adds less to the basis is rounding
    private static final double SOURCE_PREFERENCE = 3; // Empirical: a source's response serves every probe
    private static final double FADED = 40; // A wave that has decayed by e to this power is below rounding
    private static final double PANEL_GROWTH = 2.5; // Empirical: six Gauss points still follow a wave across one

    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(6);

    record Response(int source, int probe, double frequency) {}

    private final double length;
    private final double[] probes;
    private final double[] knots;
    private final double[] points;
    private final double[] weights;

    /** Orthonormal. Each holds its values at the points, its slopes there, and its values at the probes. */
    private final List<double[]> basis = new ArrayList<>();

    private final double[][] stiffness = new double[MAX_MODES][MAX_MODES];

    SlabReduction(double length, double[] probes, double finest) {
        this.length = length;
        this.probes = probes;
        knots = knots(finest);
        int order = GAUSS.getNumberOfPoints();
        points = new double[(knots.length - 1) * order];
        weights = new double[points.length];
        for (int i = 0; i < points.length; i++) {
            double half = (knots[i / order + 1] - knots[i / order]) / 2;
            points[i] = knots[i / order] + half * (1 + GAUSS.getPoint(i % order));
            weights[i] = half * GAUSS.getWeight(i % order);
        }
        double[] uniform = new double[2 * points.length + probes.length];
        Arrays.fill(uniform, 1);
        Arrays.fill(uniform, points.length, 2 * points.length, 0);
        extend(uniform);
    }

    ReducedModel match(double unit, List<Response> responses) {
        while (true) {
            ReducedModel model = modes(unit, 2 * points.length, probes.length);
            Response worst = Collections.max(responses, Comparator.comparingDouble(each -> error(model, each)));
            // The error is the product of those in the source's response and the probe's, so either will mend it.
            if (error(model, worst) < RELATIVE_ERROR || !addWorseOf(worst)) {
                Profile profile =
                        new Profile(knots, points, modes(unit, 0, points.length).shapes());
                return new ReducedModel(unit, model.rates(), model.shapes(), Optional.of(profile));
            }
        }
    }

    private boolean addWorseOf(Response response) {
        double[] best = null;
        double most = LEAST_NOVELTY;
        for (int plane : new int[] {response.source(), response.probe()}) {
            for (double[] part : sampled(probes[plane], response.frequency())) {
                orthogonalise(part);
                double novelty = Math.sqrt(energy(part, part) + response.frequency() * mass(part, part))
                        * Math.pow(response.frequency(), 0.25)
                        * (plane == response.source() ? SOURCE_PREFERENCE : 1);
                if (novelty > most) {
                    most = novelty;
                    best = part;
                }
            }
        }
        if (best == null || basis.size() == MAX_MODES) {
            return false;
        }
        extend(best);
        return true;
    }

    private double error(ReducedModel model, Response response) {
        double frequency = response.frequency();
        Complex exact = green(probes[response.source()], probes[response.probe()], frequency)[0];
        Complex missed = exact;
        for (int mode = 0; mode < model.size(); mode++) {
            double weight = model.shapes()[response.source()][mode] * model.shapes()[response.probe()][mode];
            missed = missed.subtract(new Complex(weight).divide(new Complex(model.rates()[mode], frequency)));
        }
        double allowed = exact.abs() + NEGLIGIBLE / Math.sqrt(frequency);
        return missed.abs() / allowed / (response.source() == response.probe() ? LENIENCE : 1);
    }

    /** The temperature and its slope at x, under unit heating of this frequency at the source, by the method of images. */
    private Complex[] green(double source, double x, double frequency) {
        Complex k = new Complex(1, 1).multiply(Math.sqrt(frequency / 2));
        double apart = Math.abs(x - source);
        double side = Math.signum(x - source);
        double[] paths = {apart, x + source, 2 * length - apart, 2 * length - x - source};
        double[] lengthening = {side, 1, -side, -1};
        Complex value = Complex.ZERO;
        Complex slope = Complex.ZERO;
        for (int i = 0; i < paths.length; i++) {
            Complex wave = wave(k, paths[i]);
            value = value.add(wave);
            slope = slope.subtract(wave.multiply(lengthening[i]));
        }
        Complex echoes = Complex.ONE.subtract(wave(k, 2 * length)).multiply(2);
        return new Complex[] {value.divide(echoes.multiply(k)), slope.divide(echoes)};
    }

    private static Complex wave(Complex k, double path) {
        double phase = k.getReal() * path;
        return phase > FADED ? Complex.ZERO : new Complex(Math.cos(phase), -Math.sin(phase)).multiply(Math.exp(-phase));
    }

    private double[][] sampled(double source, double frequency) {
        double[][] parts = new double[2][2 * points.length + probes.length];
        for (int i = 0; i < points.length + probes.length; i++) {
            boolean probe = i >= points.length;
            Complex[] response = green(source, probe ? probes[i - points.length] : points[i], frequency);
            for (int order = 0; order < (probe ? 1 : 2); order++) {
                int at = probe ? points.length + i : order * points.length + i;
                parts[0][at] = response[order].getReal();
                parts[1][at] = response[order].getImaginary();
            }
        }
        return parts;
    }

    private void orthogonalise(double[] function) {
        // Once is not enough when little is left.
        for (int sweep = 0; sweep < 2; sweep++) {
            for (double[] known : basis) {
                Dense.addScaled(function, -mass(function, known), known);
            }
        }
    }

    private void extend(double[] function) {
        Dense.scale(function, 1 / Math.sqrt(mass(function, function)));
        basis.add(function);
        int last = basis.size() - 1;
        for (int i = 0; i <= last; i++) {
            stiffness[i][last] = energy(function, basis.get(i));
            stiffness[last][i] = stiffness[i][last];
        }
    }

    private double mass(double[] left, double[] right) {
        return integral(left, right, 0);
    }

    private double energy(double[] left, double[] right) {
        return integral(left, right, points.length);
    }

    private double integral(double[] left, double[] right, int from) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * left[from + i] * right[from + i];
        }
        return sum;
    }

    /** With their shapes at so many of the places that a function of the basis holds, from the first on. */
    private ReducedModel modes(double unit, int first, int places) {
        int size = basis.size();
        double[] rates = new double[size];
        double[][] shapes = new double[places][size];
        for (double[] shape : shapes) {
            shape[0] = 1 / Math.sqrt(length);
        }
        if (size > 1) {
            EigenDecomposition eigen = new EigenDecomposition(
                    MatrixUtils.createRealMatrix(stiffness).getSubMatrix(1, size - 1, 1, size - 1));
            for (int mode = 1; mode < size; mode++) {
                // The library's order is descending.
                rates[mode] = Math.max(eigen.getRealEigenvalue(size - 1 - mode), 1 / (length * length));
                double[] mixture = eigen.getEigenvector(size - 1 - mode).toArray();
                for (int place = 0; place < places; place++) {
                    for (int i = 1; i < size; i++) {
                        shapes[place][mode] += mixture[i - 1] * basis.get(i)[first + place];
                    }
                }
            }
        }
        return new ReducedModel(unit, rates, shapes, Optional.empty());
    }

    /** Panels that widen away from each probe, where the responses have their kinks and their steepest parts. */
    private double[] knots(double finest) {
        double[] ends = DoubleStream.concat(Arrays.stream(probes), DoubleStream.of(length))
                .distinct()
                .sorted()
                .toArray();
        DoubleStream.Builder knots = DoubleStream.builder().add(0);
        for (int i = 1; i < ends.length; i++) {
            double half = (ends[i] - ends[i - 1]) / 2;
            knots.add(ends[i]).add(ends[i] - half);
            for (double reach = finest; reach < half; reach *= PANEL_GROWTH) {
                knots.add(ends[i - 1] + reach).add(ends[i] - reach);
            }
        }
        return knots.build().sorted().toArray();
    }
}
