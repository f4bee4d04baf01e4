package io.farside.solver.internal.survey;

import java.util.Arrays;

/**
 * One part of the readings' covariance.
 *
 * @param index the order of a {@link Layer}, or the family of the lines whose error it is
 * @param variance at the readings' mean height
 * @param length a layer's depth below that height, or how far an error persists along a line
 * @param stretch how much a layer's sources are drawn out, in metres; 0 if they are round
 * @param dip the bearing across those sources, in radians from x
 */
public record Term(Kind kind, int index, double variance, double length, double stretch, double dip) {
    /** The names are stored. */
    public enum Kind {
        SOURCES,
        /** Sources at one depth below each station. */
        DRAPED,
        /** A constant, which is the same at every height. */
        BACKGROUND,
        NOISE,
        /** Smooth, but too fine to come from well below the level. It is passed on as it was read. */
        CLUTTER,
        OFFSET,
        /** An offset whose sign turns with each line, as the sensor does. */
        HEADING,
        DRIFT,
        /** Noise that a filter has smoothed along the line. */
        FLUTTER
    }

    static Term of(Kind kind, int index, double variance, double length) {
        return new Term(kind, index, variance, length, 0, 0);
    }

    boolean isField() {
        return isLayer() || kind == Kind.BACKGROUND || kind == Kind.DRAPED;
    }

    boolean isLayer() {
        return kind == Kind.SOURCES || kind == Kind.CLUTTER;
    }

    boolean isOfLines() {
        return kind == Kind.OFFSET || kind == Kind.HEADING || kind == Kind.DRIFT || kind == Kind.FLUTTER;
    }

    /** Those that it has, all positive, so that a fit can move their logarithms. */
    double[] parameters() {
        return Arrays.copyOf(
                new double[] {variance, length, stretch, Math.exp(dip)}, stretch > 0 ? 4 : length > 0 ? 2 : 1);
    }

    Term with(double... parameters) {
        boolean turned = parameters.length > 2;
        return new Term(
                kind,
                index,
                parameters[0],
                parameters.length > 1 ? parameters[1] : length,
                turned ? parameters[2] : stretch,
                turned ? Math.log(parameters[3]) : dip);
    }

    Term as(Kind other, int order) {
        return new Term(other, order, variance, length, stretch, dip);
    }

    /** Adds the covariance of station {@code i} with itself and each later one. */
    interface Rows {
        void add(int i, double[] row);
    }

    Rows among(Stations at) {
        if (kind == Kind.NOISE) {
            return (i, row) -> row[i] += variance * at.noise()[i];
        }
        if (isField()) {
            Sources sources = Sources.of(this, at);
            return (i, row) -> sources.addRow(new Sources.Place(at.x()[i], at.y()[i], at.z()[i]), i, 1, row);
        }
        int[] line = at.lines().get(index);
        return (i, row) -> {
            for (int j = i; j < row.length; j++) {
                if (kind == Kind.HEADING && Math.min(line[i], line[j]) >= 0) {
                    row[j] += (line[i] + line[j]) % 2 == 0 ? variance : -variance;
                } else if (line[j] == line[i]) {
                    // Matérn's 3/2.
                    double far = length > 0 ? at.apart(i, j) / length : 0;
                    row[j] += length > 0 ? variance * (1 + far) * Math.exp(-far) : variance;
                }
            }
        };
    }
}
