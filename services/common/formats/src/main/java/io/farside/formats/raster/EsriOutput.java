package io.farside.formats.raster;

import io.farside.formats.field.NorthUp;
import io.farside.formats.io.Numbers;
import io.farside.solver.InvalidInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes ESRI's ASCII grid, with GDAL's dx and dy where the cells are not square. */
public final class EsriOutput {
    private EsriOutput() {}

    public static void write(NorthUp grid, OutputStream out) throws IOException {
        if (!grid.isPlaced()) {
            throw new InvalidInputException("an .asc file needs a spacing, and the result has none");
        }
        double lowest =
                Arrays.stream(grid.values()).filter(Double::isFinite).min().orElse(0);
        String noData = lowest > -9998 ? "-9999" : Numbers.spell(Math.floor(2 * lowest));
        Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
        text.write("ncols " + grid.columns() + "\nnrows " + grid.rows() + "\n");
        text.write("xllcorner " + Numbers.spell(NorthUp.moved(grid.west(), -0.5, grid.dx())) + "\n");
        text.write("yllcorner " + Numbers.spell(NorthUp.moved(grid.north(), 0.5 - grid.rows(), grid.dy())) + "\n");
        text.write(
                Math.abs(grid.dx() - grid.dy()) <= 1e-12 * grid.dx()
                        ? "cellsize " + Numbers.spell(grid.dx()) + "\n"
                        : "dx " + Numbers.spell(grid.dx()) + "\ndy " + Numbers.spell(grid.dy()) + "\n");
        text.write("NODATA_value " + noData + "\n");
        for (int i = 0; i < grid.values().length; i++) {
            text.write(Double.isNaN(grid.values()[i]) ? noData : Numbers.spell(grid.values()[i]));
            text.write((i + 1) % grid.columns() == 0 ? '\n' : ' ');
        }
        text.flush();
    }
}
