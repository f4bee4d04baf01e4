package io.farside.formats;

import static java.util.Objects.requireNonNull;

import io.farside.formats.field.Companion;
import io.farside.formats.field.FieldFile;
import io.farside.solver.Field;
import io.farside.solver.internal.engine.Needs;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** Turns the files of one frame into an engine's inputs. */
public final class FrameFiles {
    private FrameFiles() {}

    /**
     * A field for each file, and one for each {@link Companion} of the first measured file that the engine takes.
     *
     * @param files by the name of their input
     * @param notes is given an input's name, and what its user should hear of its file
     */
    public static Map<String, Field> fields(
            Map<String, FieldFile> files, Needs needs, BiConsumer<String, String> notes) {
        Map<String, Field> fields = new LinkedHashMap<>();
        files.forEach((name, file) -> {
            fields.put(name, file.alignedWith(files.values()).field());
            file.notes().forEach(note -> notes.accept(name, note));
        });
        String sd = Companion.SD.key();
        FieldFile own = files.get(sd);
        if (own != null && !needs.required().isEmpty()) {
            FieldFile readings = requireNonNull(files.get(needs.required().get(0)));
            fields.computeIfPresent(
                    sd, (key, field) -> inUnitOf(readings, field, own.units().values()));
        }
        for (String name : needs.required()) {
            FieldFile file = requireNonNull(files.get(name));
            String values = file.arrangement().valueName();
            if (Companion.headed(values).isPresent()) {
                notes.accept(name, "the column " + values + " is taken for the values; --column names another");
            }
            file.companions().forEach((companion, field) -> {
                String key = companion.key();
                if (!needs.optional().contains(key)) {
                    notes.accept(name, "the column " + key + " is not used: it has no meaning with these options");
                } else if (fields.putIfAbsent(key, field) != null) {
                    notes.accept(name, "the column " + key + " is not used: another file gives " + key);
                } else if (companion == Companion.SD) {
                    fields.put(key, inUnitOf(file, field, file.units().sd()));
                }
            });
        }
        return fields;
    }

    private static Field inUnitOf(FieldFile readings, Field sd, String unit) {
        double scale = readings.units().scaleFrom(unit, readings.arrangement().valueName());
        return scale == 1
                ? sd
                : new Field(
                        sd.layout(),
                        Arrays.stream(sd.values()).map(value -> value * scale).toArray());
    }
}
