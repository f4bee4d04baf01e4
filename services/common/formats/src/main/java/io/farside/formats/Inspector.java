package io.farside.formats;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.GridTable;
import io.farside.formats.field.InputFormat;
import io.farside.formats.field.RasterForm;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.field.Ruler;
import io.farside.formats.io.Source;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.formats.text.Row;
import io.farside.formats.text.Sheet;
import io.farside.formats.text.TextFormat;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says how a file is understood, be it a field or a log. */
public final class Inspector {
    private Inspector() {}

    /**
     * The keys are those of {@code farside inspect --json}; values are texts, numbers, lists and maps. A grid whose
     * coordinates would be refused is still described, with the reason among its {@code notes}.
     *
     * @throws InvalidInputException if the file cannot be read
     */
    public static Map<String, Object> describe(Path file, ReadOptions given) {
        byte[] content = Source.content(file);
        ReadOptions options = FieldReader.withProjection(file, given).describing();
        return Source.named(file.toString(), () -> {
            InputFormat format = FieldReader.formatOf(content);
            if (!(format instanceof TextFormat)) {
                return describe(format.name(), FieldReader.finish(format.read(content, options), options));
            }
            List<Row> rows = Sheet.rows(content, options);
            String name = Sheet.isWorkbook(content) ? "xlsx workbook" : format.name();
            if (options.column == null && LogReader.isLog(rows, options)) {
                try {
                    return describe(name, LogReader.read(rows, options));
                } catch (InvalidInputException e) {
                    // A table's values may be times, too.
                    if (TextFormat.tableHeader(rows) < 0 || options.timeColumn != null) {
                        throw e;
                    }
                }
            }
            return describe(name, FieldReader.finish(TextFormat.read(rows, options), options));
        });
    }

    private static Map<String, Object> describe(String format, FieldFile file) {
        Map<String, Object> facts = new LinkedHashMap<>();
        Layout layout = file.field().layout();
        facts.put("kind", layout instanceof Layout.Grid ? "grid" : "points");
        facts.put("format", format);
        if (layout instanceof Layout.Grid grid) {
            facts.put("shape", Arrays.stream(grid.shape()).boxed().toList());
            List<Layout.Axis> axes = new ArrayList<>(grid.axes());
            Collections.reverse(axes);
            if (GridTable.hasCoordinates(grid)) {
                facts.put("spacing", axes.stream().map(Layout.Axis::spacing).toList());
                facts.put("origin", axes.stream().map(Layout.Axis::origin).toList());
            } else {
                facts.put("spacing", null);
            }
        } else {
            facts.put("shape", List.of(layout.size()));
            facts.put("dimensions", layout.dimensions());
        }
        facts.put("name", file.arrangement().valueName());
        facts.putAll(range(file.field().values()));
        if (file.arrangement().formFor(layout) instanceof RasterForm raster) {
            facts.put(
                    "axes",
                    raster.rulers().stream()
                            .filter(Ruler::hasPositions)
                            .map(Inspector::describe)
                            .toList());
            if (raster.georeference().epsg() != 0) {
                facts.put("crs", "EPSG:" + raster.georeference().epsg());
            }
        }
        facts.put("notes", file.notes());
        return facts;
    }

    private static Map<String, Object> describe(Ruler ruler) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("name", ruler.name());
        facts.put("unit", ruler.unit());
        facts.put("first", ruler.position(0));
        facts.put("last", ruler.position(ruler.count() - 1));
        return facts;
    }

    private static Map<String, Object> describe(String format, Log log) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kind", "log");
        facts.put("format", format);
        facts.put("rows", log.rows());
        facts.put("interval", log.interval());
        facts.put("duration", log.times()[log.rows() - 1]);
        log.start().ifPresent(start -> facts.put("start", start.toString()));
        facts.put("columns", log.columns().stream().map(Log.Column::name).toList());
        facts.put("readings", log.columns().stream().map(Inspector::describe).toList());
        facts.put("notes", log.notes());
        return facts;
    }

    private static Map<String, Object> describe(Log.Column column) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("name", column.name());
        facts.put("unit", column.unit());
        facts.putAll(range(column.values()));
        return facts;
    }

    private static Map<String, Object> range(double[] values) {
        var present =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("missing", values.length - present.getCount());
        facts.put("min", present.getCount() == 0 ? Double.NaN : present.getMin());
        facts.put("max", present.getCount() == 0 ? Double.NaN : present.getMax());
        return facts;
    }
}
