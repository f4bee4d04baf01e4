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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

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
        int rowBytes = grid.columns() * Double.BYTES;
        tiff.put(TiffTag.WIDTH, LONG, grid.columns());
        tiff.put(TiffTag.HEIGHT, LONG, grid.rows());
        tiff.put(TiffTag.BITS_PER_SAMPLE, SHORT, Double.SIZE);
        tiff.put(TiffTag.COMPRESSION, SHORT, 1);
        tiff.put(TiffTag.PHOTOMETRIC, SHORT, 1);
        tiff.put(TiffTag.DESCRIPTION, valueName);
        tiff.put(
                TiffTag.STRIP_OFFSETS,
                LONG,
                IntStream.range(0, grid.rows())
                        .mapToDouble(row -> HEADER_BYTES + (double) row * rowBytes)
                        .toArray());
        tiff.put(TiffTag.SAMPLES_PER_PIXEL, SHORT, 1);
        tiff.put(TiffTag.ROWS_PER_STRIP, LONG, 1);
        tiff.put(
                TiffTag.STRIP_BYTE_COUNTS,
                LONG,
                DoubleStream.generate(() -> rowBytes).limit(grid.rows()).toArray());
        tiff.put(TiffTag.SAMPLE_FORMAT, SHORT, 3);
        tiff.put(TiffTag.GDAL_NO_DATA, "nan");
        if (grid.isPlaced()) {
            tiff.place(grid);
        }
        int directory = Math.addExact(HEADER_BYTES, Math.multiplyExact(grid.rows(), rowBytes));
        out.write(ByteBuffer.allocate(HEADER_BYTES)
                .put("MM\0*".getBytes(StandardCharsets.US_ASCII))
                .putInt(directory)
                .array());
        Bytes.write(grid.values(), ByteOrder.BIG_ENDIAN, out);
        tiff.writeDirectory(directory, new DataOutputStream(out));
    }

    private void place(NorthUp grid) {
        Georeference reference = GeoKeys.withKeys(grid.reference(), grid.degrees());
        double toCorner = GeoKeys.isPixelPoint(reference.geoKeys()) ? 0 : 0.5;
        put(TiffTag.PIXEL_SCALE, DOUBLE, grid.dx(), grid.dy(), 0);
        put(
                TiffTag.TIE_POINTS,
                DOUBLE,
                0,
                0,
                0,
                NorthUp.moved(grid.west(), -toCorner, grid.dx()),
                NorthUp.moved(grid.north(), toCorner, grid.dy()),
                0);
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
