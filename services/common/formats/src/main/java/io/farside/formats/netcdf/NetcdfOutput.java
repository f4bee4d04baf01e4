package io.farside.formats.netcdf;

import io.farside.formats.field.Attributes;
import io.farside.formats.field.Georeference;
import io.farside.formats.field.RasterForm;
import io.farside.formats.field.Ruler;
import io.farside.formats.io.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes classic NetCDF with 64-bit offsets, by the CF conventions. Every variable is of doubles. */
public final class NetcdfOutput {

    private record Variable(String name, List<Integer> dimensions, Attributes attributes, double[] values) {}

    private final List<Ruler> rulers;
    private final List<String> names = new ArrayList<>();
    private final List<Variable> variables = new ArrayList<>();

    private NetcdfOutput(RasterForm form, double[] values, String valueName) {
        rulers = form.rulers();
        Georeference reference = form.georeference();
        for (Ruler ruler : rulers) {
            String name = distinctName(ruler.name());
            if (ruler.hasPositions()) {
                List<Integer> own = List.of(names.size() - 1);
                variables.add(new Variable(name, own, describe(ruler, reference), ruler.positions()));
            }
        }
        Map<String, String> texts = new HashMap<>();
        if (reference.epsg() != 0 || !reference.mapping().texts().isEmpty()) {
            String name = distinctName("crs");
            texts.put("grid_mapping", name);
            variables.add(new Variable(name, List.of(), mapping(reference), new double[1]));
        }
        Attributes attributes = Attributes.of(texts, Map.of("_FillValue", new double[] {Double.NaN}));
        List<Integer> dimensions = IntStream.range(0, rulers.size()).boxed().toList();
        variables.add(new Variable(distinctName(valueName), dimensions, attributes, values));
    }

    public static void write(double[] values, RasterForm raster, String valueName, OutputStream out)
            throws IOException {
        NetcdfOutput file = new NetcdfOutput(raster, raster.toFileOrder(values), valueName);
        // The header holds the offsets of the data, which start where it ends.
        out.write(file.header(file.header(0).length));
        for (Variable variable : file.variables) {
            Bytes.write(variable.values(), ByteOrder.BIG_ENDIAN, out);
        }
    }

    private String distinctName(String wanted) {
        String name = wanted.replaceAll("\\W+", "_").replaceFirst("^(?!\\p{Alpha})", "v");
        while (names.contains(name)) {
            name += "_";
        }
        names.add(name);
        return name;
    }

    private static Attributes describe(Ruler ruler, Georeference reference) {
        Map<String, String> texts =
                new HashMap<>(Map.of("axis", "XYZ".substring(ruler.role(), ruler.role() + 1), "units", ruler.unit()));
        if (ruler.isInDegrees()) {
            texts.put("units", ruler.role() == 0 ? "degrees_east" : "degrees_north");
            texts.put("standard_name", ruler.role() == 0 ? "longitude" : "latitude");
        } else if (reference.isStated() && ruler.role() < 2) {
            texts.put("standard_name", ruler.role() == 0 ? "projection_x_coordinate" : "projection_y_coordinate");
        }
        return Attributes.of(texts, Map.of());
    }

    private static Attributes mapping(Georeference reference) {
        Map<String, String> texts = new HashMap<>(reference.mapping().texts());
        Map<String, double[]> numbers = new HashMap<>(reference.mapping().numbers());
        if (texts.isEmpty()) {
            texts.put("epsg_code", "EPSG:" + reference.epsg());
            numbers.put(Georeference.UNIT_ATTRIBUTE, new double[] {reference.unitMetres()});
        }
        // GDAL would believe this before the coordinates, and the result may be on another grid.
        texts.remove("GeoTransform");
        texts.keySet().removeIf(key -> key.startsWith("_"));
        numbers.keySet().removeIf(key -> key.startsWith("_"));
        return Attributes.of(texts, numbers);
    }

    private byte[] header(long dataStart) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeBytes("CDF\2");
        out.writeInt(0);
        out.writeInt(ClassicNetcdf.DIMENSIONS);
        out.writeInt(rulers.size());
        for (int i = 0; i < rulers.size(); i++) {
            writeText(names.get(i), out);
            out.writeInt(rulers.get(i).count());
        }
        writeAttributes(Attributes.of(Map.of("Conventions", "CF-1.8", "source", "Farside"), Map.of()), out);
        out.writeInt(ClassicNetcdf.VARIABLES);
        out.writeInt(variables.size());
        long offset = dataStart;
        for (Variable variable : variables) {
            writeText(variable.name(), out);
            out.writeInt(variable.dimensions().size());
            for (int dimension : variable.dimensions()) {
                out.writeInt(dimension);
            }
            writeAttributes(variable.attributes(), out);
            out.writeInt(ClassicNetcdf.DOUBLE);
            out.writeInt(variable.values().length * Double.BYTES);
            out.writeLong(offset);
            offset += (long) variable.values().length * Double.BYTES;
        }
        return bytes.toByteArray();
    }

    private static void writeAttributes(Attributes attributes, DataOutputStream out) throws IOException {
        out.writeInt(ClassicNetcdf.ATTRIBUTES);
        out.writeInt(attributes.texts().size() + attributes.numbers().size());
        for (Map.Entry<String, String> text : attributes.texts().entrySet()) {
            writeText(text.getKey(), out);
            out.writeInt(ClassicNetcdf.CHAR);
            writeText(text.getValue(), out);
        }
        for (Map.Entry<String, double[]> numbers : attributes.numbers().entrySet()) {
            writeText(numbers.getKey(), out);
            out.writeInt(ClassicNetcdf.DOUBLE);
            out.writeInt(numbers.getValue().length);
            Bytes.write(numbers.getValue(), ByteOrder.BIG_ENDIAN, out);
        }
    }

    private static void writeText(String text, DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(Arrays.copyOf(bytes, (bytes.length + 3) & ~3));
    }
}
