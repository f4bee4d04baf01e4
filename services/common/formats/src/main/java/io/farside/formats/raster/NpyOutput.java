package io.farside.formats.raster;

import io.farside.formats.field.ArrayForm;
import io.farside.formats.field.Form;
import io.farside.formats.field.RasterForm;
import io.farside.formats.field.TableForm;
import io.farside.formats.io.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes version 1.0 of NumPy's format, as little-endian doubles. */
public final class NpyOutput {
    private static final int PREFIX_BYTES = 10;
    private static final int ALIGNMENT = 64;

    private NpyOutput() {}

    public static void write(double[] values, Form form, OutputStream out) throws IOException {
        if (form instanceof ArrayForm array) {
            write(values, array.shape(), out);
        } else if (form instanceof RasterForm raster) {
            write(raster.toFileOrder(values), raster.shape(), out);
        } else if (form instanceof TableForm table && table.gridShape().length > 0) {
            write(values, table.gridShape(), out);
        } else {
            int[] rows = ((TableForm) form).indexOfRow();
            write(Arrays.stream(rows).mapToDouble(i -> values[i]).toArray(), new int[] {rows.length}, out);
        }
    }

    private static void write(double[] values, int[] shape, OutputStream out) throws IOException {
        String counts = Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(", "));
        String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + counts + (shape.length == 1 ? "," : "")
                + "), }";
        header += " ".repeat(Math.floorMod(-(PREFIX_BYTES + header.length() + 1), ALIGNMENT)) + "\n";
        out.write(ByteBuffer.allocate(PREFIX_BYTES + header.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((NpyFormat.MAGIC + "\1\0").getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.US_ASCII))
                .array());
        Bytes.write(values, ByteOrder.LITTLE_ENDIAN, out);
    }
}
