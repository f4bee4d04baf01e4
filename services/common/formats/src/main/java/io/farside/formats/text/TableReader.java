package io.farside.formats.text;

import io.farside.formats.field.CoordinateColumn;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.MapUnits;
import io.farside.formats.field.Placement;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Numbers;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads rows of coordinates and a value, in any order. */
final class TableReader {
    private TableReader() {}

    static FieldFile read(Row headerRow, List<Row> below, ReadOptions options) {
        List<Row> body = Row.filled(below);
        List<String> units = List.of();
        // The row below the header holds units if it has no number.
        if (!body.isEmpty() && body.get(0).cells().stream().noneMatch(Numbers::isNumber)) {
            units = body.get(0).cells();
            body = body.subList(1, body.size());
        }
        if (body.isEmpty()) {
            throw new InvalidInputException("no data below the header on line " + headerRow.line());
        }
        TableHeader header = TableHeader.parse(headerRow, units, body, options);
        int width = headerRow.width();
        int dimensions = header.coordinates().size();
        int[] columns = new int[dimensions + 1];
        Arrays.setAll(columns, i -> i < dimensions ? header.coordinates().get(i).column() : header.valueColumn());
        int needed = Arrays.stream(columns).max().orElseThrow() + 1;
        CellParser parser = CellParser.detect(body, columns, options);
        String[][] spellings = new String[dimensions][body.size()];
        double[] values = new double[body.size()];
        for (int i = 0; i < body.size(); i++) {
            Row row = body.get(i);
            List<String> cells = row.cells();
            if (cells.size() < needed || Row.filledWidth(cells) > width) {
                throw row.refuse("has " + Row.filledWidth(cells) + " cells where the header has " + width);
            }
            for (int axis = 0; axis < dimensions; axis++) {
                String cell = cells.get(columns[axis]);
                if (Double.isNaN(parser.value(cell, row, columns[axis]))) {
                    throw row.refuse(columns[axis], "a coordinate is missing");
                }
                spellings[axis][i] = parser.plain(cell, row, columns[axis]);
            }
            values[i] = parser.value(cells.get(header.valueColumn()), row, header.valueColumn());
        }
        List<CoordinateColumn> coordinates = IntStream.range(0, dimensions)
                .mapToObj(axis ->
                        CoordinateColumn.of(header.coordinates().get(axis).title(), spellings[axis]))
                .toList();
        return toFile(header, coordinates, values, body, options);
    }

    private static FieldFile toFile(
            TableHeader header, List<CoordinateColumn> columns, double[] values, List<Row> body, ReadOptions options) {
        double[] metres = header.coordinates().stream()
                .mapToDouble(axis -> CoordinateColumn.INDEX_NAMES.contains(axis.title())
                        ? Double.NaN
                        : axis.unit().metres())
                .toArray();
        List<String> notes = new ArrayList<>();
        List<Boolean> angles = header.coordinates().stream()
                .map(axis -> axis.unit().isDegrees())
                .toList();
        if (angles.contains(true)) {
            if (angles.indexOf(true) != 0 || angles.lastIndexOf(true) != 1) {
                throw new InvalidInputException(
                        "the coordinates are in degrees, but not a longitude with a latitude; convert them to lengths");
            }
            var longitudes = Arrays.stream(columns.get(0).distinctValues()).summaryStatistics();
            var latitudes = Arrays.stream(columns.get(1).distinctValues()).summaryStatistics();
            if (longitudes.getMax() - longitudes.getMin() > 180) {
                options.refuseUnlessDescribing(
                        "the longitudes are more than 180 degrees apart; project them first", notes);
            }
            MapUnits.Degree degree = MapUnits.degree(latitudes.getMin(), latitudes.getMax(), options, notes);
            metres[0] = degree.east().metres();
            metres[1] = degree.north().metres();
        }
        Placement placement = Placement.of(columns, metres);
        placement.firstRepeat().ifPresent(rows -> {
            String repeat = "lines " + body.get(rows[0]).line() + " and "
                    + body.get(rows[1]).line() + " give the same position";
            if (header.valueIsAxisName()) {
                throw new InvalidInputException(repeat + ", and the header names no column of values");
            }
            notes.add(repeat + "; both are used, as separate sensors");
        });
        return placement.toFile(columns, values, header.valueName(), notes);
    }
}
