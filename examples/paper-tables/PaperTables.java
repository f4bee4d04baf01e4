import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Recomputes the two tables of Baumeister and Leitão's paper, beside the printed figures. After `make build`:
 *
 * <pre>java -cp 'dist/farside/lib/cli/lib/*' examples/paper-tables/PaperTables.java</pre>
 */
public final class PaperTables {
    private static final int INTERVALS = 64;
    private static final int NODES = INTERVALS + 1;

    private PaperTables() {}

    public static void main(String[] arguments) {
        System.out.println(
                "Table 2: the Cauchy problem with g = sin(k pi x). Relative error in %, printed in brackets.");
        long[] steps = {100, 1000, 100_000, 1_000_000, 100_000_000, 1_000_000_000};
        double[][] printed = {
            {48.33, 5.34, 5.30, 5.30, 5.30, 5.30},
            {99.86, 98.61, 29.72, 11.28, 11.28, 11.28},
            {99.99, 99.98, 99.74, 97.44, 21.79, 18.42}
        };
        heading(steps);
        for (int k = 1; k <= 3; k++) {
            double[] gradient = sine(k);
            double growth = Math.cosh(k * Math.PI);
            Solution solution = solve(
                    "cauchy",
                    Map.of("depth", "1", "want", "gradient"),
                    Map.of(
                            "value",
                            Field.ofShape(new double[NODES], NODES),
                            "gradient",
                            Field.ofShape(gradient, NODES)));
            row(
                    "k = " + k,
                    solution,
                    Arrays.stream(gradient).map(g -> growth * g).toArray(),
                    steps,
                    printed[k - 1]);
        }

        System.out.println("\nLike Table 1: backward heat with gamma = 2. The paper does not give its initial state.");
        long[] heatSteps = {10, 1000, 10_000, 100_000, 1_000_000};
        heading(heatSteps);
        heatRow(8, heatSteps, new double[] {32.5, 25.7, 23.5, 22.5, 20.9});
        heatRow(2, heatSteps, new double[] {49.8, 42.2, 40.1, 36.2, 31.4});
    }

    private static double[] sine(int halfWaves) {
        double[] values = new double[NODES];
        Arrays.setAll(values, i -> Math.sin(halfWaves * Math.PI * i / INTERVALS));
        return values;
    }

    /** A polynomial of the fourth degree with a block on it, spread by explicit finite differences. */
    private static void heatRow(int squaredA, long[] steps, double[] printed) {
        double[] start = new double[NODES * NODES];
        Arrays.setAll(start, i -> {
            double x = (double) (i % NODES) / INTERVALS;
            double y = (double) Math.floorDiv(i, NODES) / INTERVALS;
            return 16 * x * (1 - x) * y * (1 - y) + (Math.hypot(x - 0.68, y - 0.3) < 0.11 ? 2 : 0);
        });
        Solution solution = solve(
                "backward-heat",
                Map.of("diffusivity", "" + 1.0 / squaredA, "time", "0.0625", "gamma", "2"),
                Map.of("later", Field.ofShape(spread(start, 0.0625 / squaredA), NODES, NODES)));
        row("a^2 = " + squaredA, solution, start, steps, printed);
    }

    /** A step of h²/6 cancels the scheme's leading error along the axes. */
    private static double[] spread(double[] start, double time) {
        double[] u = start;
        for (long step = Math.round(6 * time * INTERVALS * INTERVALS); step > 0; step--) {
            for (int stride : new int[] {1, NODES}) {
                double[] next = new double[u.length];
                for (int i = NODES; i < u.length - NODES; i++) {
                    next[i] = i % NODES % INTERVALS == 0 ? 0 : (u[i - stride] + 4 * u[i] + u[i + stride]) / 6;
                }
                u = next;
            }
        }
        return u;
    }

    private static Solution solve(String problem, Map<String, String> physics, Map<String, Field> inputs) {
        Map<String, String> options = new HashMap<>(physics);
        options.putAll(Map.of("spacing", "" + 1.0 / INTERVALS, "samples", "nodes", "edges", "fixed:0", "steps", "1"));
        return Solver.of(Settings.parse(problem, options)).solve(inputs);
    }

    private static void heading(long[] steps) {
        System.out.printf("%-8s", "steps");
        Arrays.stream(steps)
                .forEach(
                        count -> System.out.printf(Locale.ROOT, "%15s", "1e" + Math.round(Math.log10((double) count))));
        System.out.println();
    }

    private static void row(String name, Solution solution, double[] truth, long[] steps, double[] printed) {
        System.out.printf("%-8s", name);
        for (int column = 0; column < steps.length; column++) {
            double[] iterate = solution.iterate(steps[column]).values();
            double error = 0;
            double norm = 0;
            for (int i = 0; i < truth.length; i++) {
                error += Math.pow(iterate[i] - truth[i], 2);
                norm += truth[i] * truth[i];
            }
            System.out.printf(Locale.ROOT, "%7.2f (%5.2f)", 100 * Math.sqrt(error / norm), printed[column]);
        }
        System.out.println();
    }
}
