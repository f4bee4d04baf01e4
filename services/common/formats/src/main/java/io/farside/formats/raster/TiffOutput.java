package io.farside.formats.raster;

import io.farside.formats.field.Georeference;
import io.farside.formats.field.NorthUp;
import io.farside.formats.io.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** Writes a GeoTIFF of uncompressed big-endian doubles, one strip for each row. */
public final class TiffOutput {
    private static final int ASCII = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;
    private static final int HEADER_BYTES = 8;

    private record Entry(int type, int count, byte[] body) {}

    private final Map<TiffTag, Entry> entries = new EnumMap<>(TiffTag.class);

    private TiffOutput() {}

    public static void write(NorthUp grid, String valueName, OutputStream out) throws IOException {
        TiffOutput tiff = new TiffOutput();
        int rows = grid.y().count();
        int rowBytes = grid.x().count() * Double.BYTES;
        double[] offsets = new double[rows];
        Arrays.setAll(offsets, row -> HEADER_BYTES + (double) row * rowBytes);
        double[] lengths = new double[rows];
        Arrays.fill(lengths, rowBytes);
        tiff.put(TiffTag.WIDTH, LONG, grid.x().count());
        tiff.put(TiffTag.HEIGHT, LONG, rows);
        tiff.put(TiffTag.BITS_PER_SAMPLE, SHORT, Double.SIZE);
        tiff.put(TiffTag.COMPRESSION, SHORT, 1);
        tiff.put(TiffTag.PHOTOMETRIC, SHORT, 1);
        tiff.put(TiffTag.DESCRIPTION, valueName);
        tiff.put(TiffTag.STRIP_OFFSETS, LONG, offsets);
        tiff.put(TiffTag.SAMPLES_PER_PIXEL, SHORT, 1);
        tiff.put(TiffTag.ROWS_PER_STRIP, LONG, 1);
        tiff.put(TiffTag.STRIP_BYTE_COUNTS, LONG, lengths);
        tiff.put(TiffTag.SAMPLE_FORMAT, SHORT, 3);
        tiff.put(TiffTag.GDAL_NO_DATA, "nan");
        if (grid.isPlaced()) {
            tiff.place(grid);
        }
        int directory = Math.addExact(HEADER_BYTES, Math.multiplyExact(rows, rowBytes));
        DataOutputStream data = new DataOutputStream(out);
        data.writeBytes("MM\0*");
        data.writeInt(directory);
        Bytes.write(grid.values(), ByteOrder.BIG_ENDIAN, out);
        tiff.writeDirectory(directory, data);
    }

    private void place(NorthUp grid) {
        Georeference reference = GeoKeys.withKeys(grid.reference(), grid.x().isInDegrees());
        double toCorner = GeoKeys.isPixelPoint(reference.geoKeys()) ? 0 : 0.5;
        put(TiffTag.PIXEL_SCALE, DOUBLE, grid.step(grid.x()), grid.step(grid.y()), 0);
        put(TiffTag.TIE_POINTS, DOUBLE, 0, 0, 0, grid.east(-toCorner), grid.north(toCorner), 0);
        put(TiffTag.GEO_KEYS, SHORT, reference.geoKeys());
        if (reference.geoNumbers().length > 0) {
            put(TiffTag.GEO_NUMBERS, DOUBLE, reference.geoNumbers());
        }
        if (!reference.geoText().isEmpty()) {
            put(TiffTag.GEO_TEXT, reference.geoText());
        }
    }

    private void put(TiffTag tag, int type, double... values) {
        ByteBuffer body = ByteBuffer.allocate(values.length * Double.BYTES);
        for (double value : values) {
            switch (type) {
                case SHORT -> body.putShort((short) (int) value);
                case LONG -> body.putInt((int) value);
                default -> body.putDouble(value);
            }
        }
        entries.put(tag, new Entry(type, values.length, Bytes.toArray(body.flip())));
    }

    private void put(TiffTag tag, String text) {
        byte[] body = (text + '\0').getBytes(StandardCharsets.ISO_8859_1);
        // Values start at even offsets.
        entries.put(tag, new Entry(ASCII, body.length, Arrays.copyOf(body, body.length + body.length % 2)));
    }

    private void writeDirectory(int offset, DataOutputStream out) throws IOException {
        ByteArrayOutputStream longValues = new ByteArrayOutputStream();
        int end = offset + Short.BYTES + 12 * entries.size() + Integer.BYTES;
        out.writeShort(entries.size());
        for (Map.Entry<TiffTag, Entry> field : entries.entrySet()) {
            Entry entry = field.getValue();
            out.writeShort(field.getKey().code);
            out.writeShort(entry.type());
            out.writeInt(entry.count());
            if (entry.body().length <= Integer.BYTES) {
                out.write(Arrays.copyOf(entry.body(), Integer.BYTES));
            } else {
                out.writeInt(end + longValues.size());
                longValues.write(entry.body());
            }
        }
        out.writeInt(0);
        longValues.writeTo(out);
    }
}
