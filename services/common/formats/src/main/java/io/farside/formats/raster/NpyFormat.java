package io.farside.formats.raster;

import io.farside.formats.field.ArrayForm;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.Georeference;
import io.farside.formats.field.RasterForm;
import io.farside.formats.field.Ruler;
import io.farside.formats.io.Bytes;
import io.farside.formats.io.Limits;
import io.farside.formats.io.ReadBuffers;
import io.farside.formats.io.SampleType;
import io.farside.solver.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** NumPy's .npy, versions 1 to 3. */
public final class NpyFormat {
    static final String MAGIC = "\u0093NUMPY";

    private static final int MAX_HEADER_BYTES = 1 << 16;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]?([^'\"]*)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern NOT_DIGITS = Pattern.compile("\\D+");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

    private NpyFormat() {}

    public static boolean recognises(byte[] content) {
        return Bytes.startsWith(content, MAGIC);
    }

    /** So quick that a new array for the values would count. */
    public static FieldFile read(byte[] content, ReadBuffers buffers) {
        ByteBuffer data = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        String header = readHeader(data);
        SampleType type = SampleType.ofNumPy(entry(TYPE, header, "descr"));
        long[] counts = parseShape(entry(SHAPE, header, "shape"));
        int count = Limits.samples(counts);
        int[] shape = Arrays.stream(counts).mapToInt(Math::toIntExact).toArray();
        if ((long) count * type.size() != data.remaining()) {
            throw new InvalidInputException("the .npy header promises " + (long) count * type.size()
                    + " bytes for shape " + Arrays.toString(shape) + ", but " + data.remaining() + " follow");
        }
        double[] values = buffers.values(count);
        type.read(data, values, 0, count);
        if (entry(ORDER, header, "fortran_order").equals("True")) {
            values = toRowMajor(values, ArrayForm.squeezed(shape));
        }
        SampleType.requireNoInfinity(values, shape);
        return new ArrayForm(shape, false).toFile(values, List.of());
    }

    private static String readHeader(ByteBuffer data) {
        if (data.limit() < 12) {
            throw new InvalidInputException("the .npy file ends inside its header");
        }
        int version = data.get(MAGIC.length());
        if (version < 1 || version > 3) {
            throw new InvalidInputException(".npy version " + version + " is not supported");
        }
        data.position(MAGIC.length() + 2);
        int length = version == 1 ? Short.toUnsignedInt(data.getShort()) : data.getInt();
        if (length < 0 || length > Math.min(data.remaining(), MAX_HEADER_BYTES)) {
            throw new InvalidInputException("the .npy header is cut off or longer than 64 KiB");
        }
        return new String(Bytes.toArray(Bytes.take(data, length)), StandardCharsets.ISO_8859_1);
    }

    private static String entry(Pattern pattern, String header, String name) {
        Matcher match = pattern.matcher(header);
        if (!match.find()) {
            throw new InvalidInputException("the .npy header has no readable " + name);
        }
        return match.group(1);
    }

    private static long[] parseShape(String text) {
        long[] counts = Arrays.stream(NOT_DIGITS.split(text))
                .filter(count -> !count.isEmpty())
                .mapToLong(count -> (long) Double.parseDouble(count))
                .toArray();
        if (counts.length == 0
                || Arrays.stream(counts).filter(count -> count > 1).count() > 3) {
            throw new InvalidInputException("the array has " + counts.length + " dimensions; a field has 1 to 3");
        }
        if (Arrays.stream(counts).anyMatch(count -> count == 0)) {
            throw new InvalidInputException("no data: the array is empty");
        }
        return counts;
    }

    /** In Fortran's order, x is the slowest axis. */
    private static double[] toRowMajor(double[] values, int[] shape) {
        List<Ruler> rulers = IntStream.range(0, shape.length)
                .mapToObj(role -> Ruler.of(role, shape[shape.length - 1 - role], 0, 1))
                .toList();
        return new RasterForm(rulers, Georeference.NONE).toFieldOrder(values);
    }
}
