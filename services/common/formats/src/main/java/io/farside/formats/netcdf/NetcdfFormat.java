package io.farside.formats.netcdf;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Bytes;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One variable of a NetCDF file, of either generation. */
public final class NetcdfFormat {
    private static final String HDF5 = "\u0089HDF\r\n";

    private NetcdfFormat() {}

    public static boolean recognises(byte[] content) {
        return Bytes.startsWith(content, "CDF\1", "CDF\2", "CDF\5", HDF5);
    }

    public static FieldFile read(byte[] content, ReadOptions options) {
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
        Set<String> helpers = new HashSet<>();
        for (String key : List.of("coordinates", "bounds", "ancillary_variables")) {
            variables.forEach(
                    v -> Collections.addAll(helpers, v.attributes().text(key).split(" ")));
        }
        List<NetcdfVariable> fields = variables.stream()
                .filter(variable -> variable.type() != null && variable.rank() > 0)
                .filter(variable -> !variable.dimensions().contains(variable.name()))
                .filter(variable -> !helpers.contains(variable.name()))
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
