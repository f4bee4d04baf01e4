package io.farside.formats.field;

import io.farside.formats.io.Bytes;
import io.farside.solver.internal.numeric.SoftCache;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * An arrangement's stored form: a version byte, then a deflated body. Stored results outlive the program, so a change
 * needs a new kind of form or a new version, and the old ones must stay readable.
 */
final class ArrangementCodec {
    private static final int VERSION = 1;
    private static final int STANDARD = 0;
    private static final int ARRAY = 1;
    private static final int TABLE = 2;
    private static final int RASTER = 3;

    private record ArrayKey(IntBuffer shape, boolean oneLine, String valueName) {}

    /** Setting up a deflater costs half as much as smoothing a small frame. */
    private static final SoftCache<ArrayKey, byte[]> ARRAYS = new SoftCache<>(256);

    private ArrangementCodec() {}

    static byte[] encode(@Nullable Form form, String valueName) {
        if (form instanceof ArrayForm array) {
            ArrayKey key = new ArrayKey(IntBuffer.wrap(array.shape()), array.oneLine(), valueName);
            return ARRAYS.get(key, unused -> deflated(form, valueName)).clone();
        }
        return deflated(form, valueName);
    }

    private static byte[] deflated(@Nullable Form form, String valueName) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(VERSION);
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
            writeText(out, valueName);
            if (form instanceof ArrayForm array) {
                out.writeByte(ARRAY);
                writeIntegers(out, array.shape());
                out.writeBoolean(array.oneLine());
            } else if (form instanceof TableForm table) {
                out.writeByte(TABLE);
                out.writeByte(table.columns().size());
                for (CoordinateColumn column : table.columns()) {
                    writeText(out, column.title());
                    writeText(out, String.join(",", column.spellings()));
                    writeIntegers(out, column.codes());
                }
                writeIntegers(out, table.indexOfRow());
                writeIntegers(out, table.gridShape());
            } else if (form instanceof RasterForm raster) {
                out.writeByte(RASTER);
                writeRaster(out, raster);
            } else {
                out.writeByte(STANDARD);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static Arrangement decode(byte[] bytes) {
        if (bytes.length == 0 || bytes[0] != VERSION) {
            throw new IllegalArgumentException("not an arrangement of version " + VERSION);
        }
        // Inflating it all first verifies the checksum before any length in it is believed.
        try (InputStream body = new InflaterInputStream(new ByteArrayInputStream(bytes, 1, bytes.length - 1))) {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(body.readAllBytes()));
            String valueName = readText(in);
            return switch (in.readByte()) {
                case STANDARD -> new Arrangement(null, valueName);
                case ARRAY -> new Arrangement(new ArrayForm(readIntegers(in), in.readBoolean()), valueName);
                case TABLE -> new Arrangement(readTable(in), valueName);
                case RASTER -> new Arrangement(readRaster(in), valueName);
                default -> throw new IOException("unknown form");
            };
        } catch (IOException e) {
            throw new IllegalArgumentException("damaged arrangement", e);
        }
    }

    private static TableForm readTable(DataInputStream in) throws IOException {
        List<CoordinateColumn> columns = new ArrayList<>();
        for (int left = in.readByte(); left > 0; left--) {
            columns.add(new CoordinateColumn(readText(in), List.of(readText(in).split(",", -1)), readIntegers(in)));
        }
        return new TableForm(columns, readIntegers(in), readIntegers(in));
    }

    private static void writeRaster(DataOutputStream out, RasterForm raster) throws IOException {
        out.writeByte(raster.rulers().size());
        for (Ruler ruler : raster.rulers()) {
            writeText(out, ruler.name());
            out.writeByte(ruler.role());
            out.writeInt(ruler.count());
            out.writeDouble(ruler.first());
            out.writeDouble(ruler.step());
            writeText(out, ruler.unit());
            out.writeDouble(ruler.metres());
            writeDoubles(out, ruler.listed());
        }
        Georeference reference = raster.georeference();
        out.writeInt(reference.mapping().texts().size());
        for (Map.Entry<String, String> text : reference.mapping().texts().entrySet()) {
            writeText(out, text.getKey());
            writeText(out, text.getValue());
        }
        out.writeInt(reference.mapping().numbers().size());
        for (Map.Entry<String, double[]> numbers : reference.mapping().numbers().entrySet()) {
            writeText(out, numbers.getKey());
            writeDoubles(out, numbers.getValue());
        }
        out.writeInt(reference.epsg());
        out.writeDouble(reference.unitMetres());
        writeDoubles(out, reference.geoKeys());
        writeDoubles(out, reference.geoNumbers());
        writeText(out, reference.geoText());
    }

    private static RasterForm readRaster(DataInputStream in) throws IOException {
        List<Ruler> rulers = new ArrayList<>();
        for (int left = in.readByte(); left > 0; left--) {
            rulers.add(new Ruler(
                    readText(in),
                    in.readByte(),
                    in.readInt(),
                    in.readDouble(),
                    in.readDouble(),
                    readText(in),
                    in.readDouble(),
                    readDoubles(in)));
        }
        Map<String, String> texts = new HashMap<>();
        for (int left = readLength(in); left > 0; left--) {
            texts.put(readText(in), readText(in));
        }
        Map<String, double[]> numbers = new HashMap<>();
        for (int left = readLength(in); left > 0; left--) {
            numbers.put(readText(in), readDoubles(in));
        }
        Attributes mapping = Attributes.of(texts, numbers);
        return new RasterForm(
                rulers,
                new Georeference(
                        in.readInt(), in.readDouble(), readDoubles(in), readDoubles(in), readText(in), mapping));
    }

    private static void writeDoubles(DataOutputStream out, double[] values) throws IOException {
        out.writeInt(values.length);
        Bytes.write(values, ByteOrder.BIG_ENDIAN, out);
    }

    private static double[] readDoubles(DataInputStream in) throws IOException {
        double[] values = new double[readLength(in)];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readDouble();
        }
        return values;
    }

    /** As differences, which repeat along a grid and so deflate to almost nothing. */
    private static void writeIntegers(DataOutputStream out, int[] values) throws IOException {
        out.writeInt(values.length);
        for (int i = 0; i < values.length; i++) {
            out.writeInt(values[i] - (i == 0 ? 0 : values[i - 1]));
        }
    }

    private static int[] readIntegers(DataInputStream in) throws IOException {
        int[] values = new int[readLength(in)];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readInt() + (i == 0 ? 0 : values[i - 1]);
        }
        return values;
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(in.readNBytes(readLength(in)), StandardCharsets.UTF_8);
    }

    private static int readLength(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > in.available()) {
            throw new IOException("length " + length + " is past the end");
        }
        return length;
    }
}
