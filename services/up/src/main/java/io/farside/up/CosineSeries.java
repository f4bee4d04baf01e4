package io.farside.up;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jtransforms.dct.DoubleDCT_2D;

/** A field on a square with insulated edges, as its modes. It shares no code with the solver that it is fed to. */
record CosineSeries(double[][] coefficients, double side) {

    /** Samples a function of x and y in [0, 1] at the centres of the cells. */
    static CosineSeries of(int cells, double spacing, DoubleBinaryOperator field) {
        double[][] values = new double[cells][cells];
        for (int row = 0; row < cells; row++) {
            for (int column = 0; column < cells; column++) {
                values[row][column] = field.applyAsDouble((column + 0.5) / cells, (row + 0.5) / cells);
            }
        }
        new DoubleDCT_2D(cells, cells).forward(values, true);
        return new CosineSeries(values, cells * spacing);
    }

    /** The field with each mode multiplied by a gain, which is a function of its wavenumber in rad/m. */
    double[][] samples(DoubleUnaryOperator gain) {
        int cells = coefficients.length;
        double[][] values = new double[cells][cells];
        for (int row = 0; row < cells; row++) {
            for (int column = 0; column < cells; column++) {
                values[row][column] =
                        coefficients[row][column] * gain.applyAsDouble(Math.PI * Math.hypot(row, column) / side);
            }
        }
        new DoubleDCT_2D(cells, cells).inverse(values, true);
        return values;
    }
}
