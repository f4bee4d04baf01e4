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
        int columns = grid.x().count();
        int rows = grid.y().count();
        double dx = grid.step(grid.x());
        double dy = grid.step(grid.y());
        text.write("ncols " + columns + "\nnrows " + rows + "\n");
        text.write("xllcorner " + Numbers.spell(grid.east(-0.5)) + "\n");
        text.write("yllcorner " + Numbers.spell(grid.north(0.5 - rows)) + "\n");
        boolean square = Math.abs(dx - dy) <= 1e-12 * dx;
        text.write(square ? "cellsize " + Numbers.spell(dx) : "dx " + Numbers.spell(dx) + "\ndy " + Numbers.spell(dy));
        text.write("\nNODATA_value " + noData + "\n");
        for (int i = 0; i < grid.values().length; i++) {
            text.write(Double.isNaN(grid.values()[i]) ? noData : Numbers.spell(grid.values()[i]));
            text.write((i + 1) % columns == 0 ? '\n' : ' ');
        }
        text.flush();
    }
}
