package io.farside.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;

/** Prints the tables of docs/accuracy.md. The arguments are the parts to run, or none for all, and perhaps a seed. */
final class Accuracy {
    private enum Part {
        NEW("Families that the solver was not developed against", seed -> FieldAccuracy.tables(true, seed)),
        DEVELOPED("Families that it was developed against", seed -> FieldAccuracy.tables(false, seed)),
        SCATTERED("Sparse scattered sensors", ScatteredAccuracy::table),
        SIDEWAYS("Sideways heat", SidewaysAccuracy::table),
        RIGS("Rigs that differ from what is stated", DoubtAccuracy::table);

        private final String title;

        @SuppressWarnings("ImmutableEnumChecker") // They hold no state.
        private final LongFunction<String> tables;

        Part(String title, LongFunction<String> tables) {
            this.title = title;
            this.tables = tables;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private Accuracy() {}

    public static void main(String[] arguments) {
        List<String> keys = Arrays.stream(Part.values()).map(Part::key).toList();
        List<String> wanted = Arrays.stream(arguments).filter(keys::contains).toList();
        long seed = 1;
        for (String argument : arguments) {
            if (argument.matches("-?\\d+")) {
                seed = Long.parseLong(argument);
            } else if (!keys.contains(argument)) {
                throw new IllegalArgumentException(argument + " is neither a seed nor one of " + keys);
            }
        }
        for (Part part : Part.values()) {
            if (wanted.isEmpty() || wanted.contains(part.key())) {
                System.out.printf("%n%s%n%n%s", part.title, part.tables.apply(seed));
            }
        }
    }
}
