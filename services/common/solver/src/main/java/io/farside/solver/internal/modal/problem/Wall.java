package io.farside.solver.internal.modal.problem;

import java.util.List;

/**
 * What lies between the measured face and the hidden one.
 *
 * @param layers from the measured face inwards
 * @param outerRadius that of the measured face, for a pipe; infinite for a flat wall
 */
public record Wall(List<Layer> layers, double outerRadius) {
    /** A pipe's wall is crossed in steps over which the radius changes by this share. */
    private static final double STEP = 0.03;

    private static final double GAUSS_POINT = 0.5 - Math.sqrt(3) / 6;

    public record Layer(double thickness, double conductivity) {}

    /**
     * Takes a mode's value u and flow q (conductivity times the derivative by depth, per area of the measured face) to
     * the hidden face: u ← (uu·u + uq·q)·e^growth and q ← (qu·u + qq·q)·e^growth. Its determinant is 1.
     */
    record Transfer(double uu, double uq, double qu, double qq, double growth) {
        static final Transfer NONE = new Transfer(1, 0, 0, 1, 0);

        Transfer then(Transfer next) {
            return new Transfer(
                    next.uu * uu + next.uq * qu,
                    next.uu * uq + next.uq * qq,
                    next.qu * uu + next.qq * qu,
                    next.qu * uq + next.qq * qq,
                    growth + next.growth);
        }
    }

    public Wall {
        layers = List.copyOf(layers);
    }

    public double depth() {
        return layers.stream().mapToDouble(Layer::thickness).sum();
    }

    public boolean isPipe() {
        return Double.isFinite(outerRadius);
    }

    /** The hidden face's area over the measured one's. */
    public double areaRatio() {
        return 1 - depth() / outerRadius;
    }

    /**
     * In t = R·ln(R/r), a pipe's wall is a flat one in which the axial wavenumber shrinks by r/R.
     *
     * @param axial the part of the wavenumber k that runs along a pipe
     */
    Transfer transfer(double k, double axial) {
        Transfer transfer = Transfer.NONE;
        double reached = 0;
        double t = 0;
        double around = Math.max(k * k - axial * axial, 0);
        for (Layer layer : layers) {
            reached += layer.thickness();
            double end = isPipe() ? -outerRadius * Math.log1p(-reached / outerRadius) : reached;
            int steps = isPipe() && axial > 0 ? (int) Math.ceil((end - t) / outerRadius / STEP) : 1;
            double length = (end - t) / steps;
            for (int step = 0; step < steps; step++) {
                double early = around + squaredAxial(axial, t + (step + GAUSS_POINT) * length);
                double late = around + squaredAxial(axial, t + (step + 1 - GAUSS_POINT) * length);
                transfer = transfer.then(step(length, layer.conductivity(), early, late));
            }
            t = end;
        }
        return transfer;
    }

    private double squaredAxial(double axial, double t) {
        return isPipe() ? axial * axial * Math.exp(-2 * t / outerRadius) : axial * axial;
    }

    /** A fourth-order Magnus step of u″ = k²u, from k² at its two Gauss points. It is exact where they are equal. */
    private static Transfer step(double length, double conductivity, double early, double late) {
        double mean = (early + late) / 2;
        double skew = Math.sqrt(3) / 12 * length * length * (early - late);
        double growth = Math.sqrt(skew * skew + length * length * mean);
        double fallen = -Math.expm1(-2 * growth);
        double cosh = 1 - fallen / 2;
        double sinhc = growth == 0 ? 1 : fallen / (2 * growth);
        return new Transfer(
                cosh + sinhc * skew,
                sinhc * length / conductivity,
                sinhc * length * mean * conductivity,
                cosh - sinhc * skew,
                growth);
    }
}
