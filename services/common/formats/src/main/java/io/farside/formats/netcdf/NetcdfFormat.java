package io.farside.formats.netcdf;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.InputFormat;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Bytes;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One variable of a NetCDF file, of either generation. */
public final class NetcdfFormat implements InputFormat {
    private static final String HDF5 = "\u0089HDF\r\n";

    @Override
    public String name() {
        return "NetCDF";
    }

    @Override
    public boolean recognises(byte[] content) {
        return Stream.of("CDF\1", "CDF\2", "CDF\5", HDF5).anyMatch(signature -> Bytes.startsWith(content, signature));
    }

    @Override
    public FieldFile read(byte[] content, ReadOptions options) {
        return Bytes.startsWith(content, HDF5)
                ? Hdf5Netcdf.open(content, variables -> read(variables, options))
                : read(ClassicNetcdf.variables(content), options);
    }

    private static FieldFile read(List<NetcdfVariable> variables, ReadOptions options) {
        NetcdfVariable chosen = choose(variables, options);
        if (chosen.dimensions().contains("xysize")) {
            throw new InvalidInputException("this is GMT's old one-dimensional layout; convert it with gmt grdconvert");
        }
        return new NetcdfGrid(chosen, variables, options).read();
    }

    private static NetcdfVariable choose(List<NetcdfVariable> variables, ReadOptions options) {
        Set<String> helpers = variables.stream()
                .flatMap(variable -> Stream.of("coordinates", "bounds", "ancillary_variables")
                        .flatMap(key ->
                                Arrays.stream(variable.attributes().text(key).split(" "))))
                .collect(Collectors.toSet());
        List<NetcdfVariable> fields = variables.stream()
                .filter(variable -> variable.type() != null && variable.rank() > 0)
                .filter(variable ->
                        !variable.dimensions().contains(variable.name()) && !helpers.contains(variable.name()))
                .toList();
        String wanted = options.variable;
        if (wanted != null) {
            return variables.stream()
                    .filter(variable -> variable.name().equals(wanted) || ("/" + variable.name()).equals(wanted))
                    .findFirst()
                    .orElseThrow(() -> new InvalidInputException(
                            "there is no variable " + Excerpt.of(wanted) + "; the fields are " + names(fields)));
        }
        List<NetcdfVariable> grids =
                fields.stream().filter(variable -> variable.rank() > 1).toList();
        List<NetcdfVariable> candidates = grids.isEmpty() ? fields : grids;
        if (candidates.size() != 1) {
            throw new InvalidInputException(
                    candidates.isEmpty()
                            ? "no data: no variable holds a field"
                            : "there are several variables (" + names(candidates) + "); choose one with --variable");
        }
        return candidates.get(0);
    }

    private static String names(List<NetcdfVariable> variables) {
        return Excerpt.list(variables.stream().map(NetcdfVariable::name));
    }
}
