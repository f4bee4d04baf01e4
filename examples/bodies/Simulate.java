import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * Simulates a wall, a pipe, a bracket and a plate with cooled edges. Run it in this folder with {@code java
 * Simulate.java}. It uses finite volumes on cells finer than the samples, and no modes, so that it shares no
 * discretisation with Farside. Fields are indexed by row, then column, and are in degrees Celsius.
 */
final class Simulate {
    private record Layer(double thickness, double conductivity, int cells) {}

    /** The temperature of the measured face, and the flux that enters through the hidden one. */
    private record Faces(double[][] measured, double[][] flux) {}

    private static final double AMBIENT = 20;
    private static final double KELVIN = 273.15;
    private static final double STEFAN_BOLTZMANN = 5.670374e-8;
    private static final double FLAT = Double.POSITIVE_INFINITY;

    /** Cells to a sample along each axis; odd, so that a cell's centre lies on each sample. */
    private static final int FINE = 3;

    private static final Random RANDOM = new Random(1);

    public static void main(String[] arguments) throws IOException {
        wall();
        pipe();
        bracket();
        cooledEdges();
    }

    /** The camera sees only the middle of the wall, so its edges are open. */
    private static void wall() throws IOException {
        double cell = 0.025 / FINE;
        double[][] hot = field(
                42 * FINE,
                52 * FINE,
                cell,
                (x, y) -> 400 + 40 * y + 150 * spot(x - 0.5, y - 0.45, 0.1) + 90 * spot(x - 0.85, y - 0.62, 0.09));
        DoubleUnaryOperator cooling = t -> {
            double face = t + KELVIN;
            double room = AMBIENT + KELVIN;
            return 10 + 0.9 * STEFAN_BOLTZMANN * (face * face + room * room) * (face + room);
        };
        Faces faces = steady(hot, cell, cell, FLAT, cooling, new Layer(0.006, 45, 1), new Layer(0.06, 1.2, 12));
        write("wall/camera.csv", noisy(sample(faces.measured(), 6), 0.05), "%.2f");
        write("wall/truth.csv", sample(hot, 6), "%.2f");
        write("wall/truth-flux.csv", sample(faces.flux(), 6), "%.0f");
    }

    private static void pipe() throws IOException {
        double radius = 0.15;
        double round = 2 * Math.PI * radius;
        Layer[] layers = {new Layer(0.008, 45, 2), new Layer(0.03, 2, 10)};

        double step = round / (24 * FINE);
        double[][] bore = field(1, 24 * FINE, step, (x, y) -> 180 - 60 * spot(x - round / 2, 0, 0.14));
        double[][] ring = steady(bore, step, step, radius, t -> 15, layers).measured();
        write("pipe/ring.csv", noisy(sample(ring, 0), 0.05), "%.2f");
        write("pipe/ring-truth.csv", sample(bore, 0), "%.2f");

        double across = round / (48 * FINE);
        double along = 0.02 / FINE;
        double[][] lining = field(24 * FINE, 48 * FINE, 1, (column, row) -> {
            double x = column * across;
            double y = row * along;
            return 180 + 70 * spot(x - 0.3, y - 0.2, 0.07) - 40 * spot(x - 0.65, y - 0.28, 0.09);
        });
        double[][] shell =
                steady(lining, across, along, radius, t -> 15, layers).measured();
        write("pipe/shell.csv", noisy(sample(shell, 0), 0.05), "%.2f");
        write("pipe/shell-truth.csv", sample(lining, 0), "%.2f");
    }

    /** Lengths in millimetres: an L with a hole, whose right arm conducts three times as well. */
    private static void bracket() throws IOException {
        double[][] diffusivity = field(36 * FINE, 48 * FINE, 1.0 / FINE, (fineX, fineY) -> {
            double x = Math.floor(fineX) + 0.5;
            double y = Math.floor(fineY) + 0.5;
            boolean inside = (x < 20 || y < 18) && Math.hypot(x - 10, y - 26) > 4;
            return !inside ? 0 : x < 28 ? 2 : 6;
        });
        double[][] start = field(
                36 * FINE,
                48 * FINE,
                1.0 / FINE,
                (x, y) -> AMBIENT
                        + 30 * spot(x - 10, y - 18, 3.5)
                        + 25 * spot(x - 20, y - 12, 3.5)
                        + 25 * spot(x - 37, y - 8, 5));
        double[][] map = sample(diffusivity, 0);
        double[][] mask = field(36, 48, 1, (x, y) -> Math.signum(map[(int) y][(int) x]));
        write("bracket/mask.csv", mask, "%.0f");
        write("bracket/diffusivity.csv", field(36, 48, 1, (x, y) -> 1e-6 * map[(int) y][(int) x]), "%.0e");
        write("bracket/later.csv", noisy(within(mask, sample(diffuse(start, diffusivity, 2, 0), 0)), 0.03), "%.2f");
        write("bracket/truth.csv", within(mask, sample(start, 0)), "%.2f");
    }

    /** Lengths in millimetres. The start is smoothed by a first run, so that it obeys the edges too. */
    private static void cooledEdges() throws IOException {
        double[][] diffusivity = field(24 * FINE, 32 * FINE, 1, (x, y) -> 4);
        double[][] heated = field(
                24 * FINE,
                32 * FINE,
                1.0 / FINE,
                (x, y) -> 35 + 40 * spot(x - 27, y - 8, 3.5) + 30 * spot(x - 6, y - 15, 3.5));
        double[][] start = diffuse(heated, diffusivity, 0.5, 0.2);
        write("cooled-edges/later.csv", noisy(sample(diffuse(start, diffusivity, 2, 0.2), 0), 0.03), "%.2f");
        write("cooled-edges/truth.csv", sample(start, 0), "%.2f");
    }

    /**
     * Steady conduction by over-relaxation. Rows close on themselves if the radius is finite, and other edges are
     * insulated. {@code cooling} gives the measured face's coefficient at its temperature.
     */
    private static Faces steady(
            double[][] hidden, double dx, double dy, double radius, DoubleUnaryOperator cooling, Layer... layers) {
        int rows = hidden.length;
        int columns = hidden[0].length;
        int levels = Arrays.stream(layers).mapToInt(Layer::cells).sum();
        // Nodes lie on the faces and between the layers; conductances are for a unit area of the measured face.
        double[] inward = new double[levels];
        double[] alongX = new double[levels + 1];
        double[] alongY = new double[levels + 1];
        double depth = 0;
        int level = 0;
        for (Layer layer : layers) {
            double dz = layer.thickness() / layer.cells();
            for (int i = 0; i < layer.cells(); i++, level++, depth += dz) {
                inward[level] = layer.conductivity() * (1 - (depth + dz / 2) / radius) / dz;
                for (int half = 0; half < 2; half++) {
                    double shrink = 1 - (depth + dz * (0.25 + 0.5 * half)) / radius;
                    alongX[level + half] += layer.conductivity() * dz / 2 / (shrink * dx * dx);
                    alongY[level + half] += layer.conductivity() * dz / 2 * shrink / (dy * dy);
                }
            }
        }
        boolean closed = radius != FLAT;
        double[][][] u = new double[levels + 1][][];
        Arrays.setAll(u, k -> field(rows, columns, 1, (x, y) -> hidden[(int) y][(int) x]));
        for (double change = 1; change > 1e-6; ) {
            change = 0;
            for (int k = 0; k < levels; k++) {
                for (int j = 0; j < rows; j++) {
                    for (int i = 0; i < columns; i++) {
                        double here = u[k][j][i];
                        double outward = k == 0 ? cooling.applyAsDouble(here) : inward[k - 1];
                        double gain = outward * ((k == 0 ? AMBIENT : u[k - 1][j][i]) - here)
                                + inward[k] * (u[k + 1][j][i] - here)
                                + sideways(u[k], j, i, alongX[k], alongY[k], closed);
                        double move = 1.9 * gain / (outward + inward[k] + 2 * alongX[k] + 2 * alongY[k]);
                        u[k][j][i] += move;
                        change = Math.max(change, Math.abs(move));
                    }
                }
            }
        }
        double area = 1 - depth / radius;
        return new Faces(u[0], field(rows, columns, 1, (x, y) -> {
            int i = (int) x;
            int j = (int) y;
            double through = inward[levels - 1] * (hidden[j][i] - u[levels - 1][j][i]);
            return (through - sideways(hidden, j, i, alongX[levels], alongY[levels], closed)) / area;
        }));
    }

    private static double sideways(double[][] u, int j, int i, double alongX, double alongY, boolean closed) {
        int last = u[j].length - 1;
        int left = i > 0 ? i - 1 : closed ? last : 0;
        int right = i < last ? i + 1 : closed ? 0 : last;
        return alongX * (u[j][left] + u[j][right] - 2 * u[j][i])
                + alongY * (u[Math.max(j - 1, 0)][i] + u[Math.min(j + 1, u.length - 1)][i] - 2 * u[j][i]);
    }

    /** Explicit time steps, in millimetres. Only the last column's outer edge loses heat, with the given B. */
    private static double[][] diffuse(double[][] start, double[][] diffusivity, double time, double loss) {
        int rows = start.length;
        int columns = start[0].length;
        double cell = 1.0 / FINE;
        int steps = (int) Math.round(time / 0.002);
        int[][] neighbours = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}};
        double[][] now = start;
        for (int step = 0; step < steps; step++) {
            double[][] u = now;
            now = field(rows, columns, 1, (x, y) -> {
                int i = (int) x;
                int j = (int) y;
                double own = diffusivity[j][i];
                double gain = 0;
                for (int[] offset : neighbours) {
                    int row = j + offset[0];
                    int column = i + offset[1];
                    if (column == columns) {
                        gain += own * loss * cell / (1 + loss * cell / 2) * (AMBIENT - u[j][i]);
                    } else if (own > 0 && row >= 0 && row < rows && column >= 0) {
                        double other = diffusivity[row][column];
                        gain += 2 * own * other / (own + other) * (u[row][column] - u[j][i]);
                    }
                }
                return u[j][i] + time / steps * gain / (cell * cell);
            });
        }
        return now;
    }

    private static double spot(double x, double y, double width) {
        return Math.exp(-(x * x + y * y) / (width * width));
    }

    private static double[][] field(int rows, int columns, double cell, DoubleBinaryOperator value) {
        double[][] field = new double[rows][columns];
        for (int j = 0; j < rows; j++) {
            for (int i = 0; i < columns; i++) {
                field[j][i] = value.applyAsDouble((i + 0.5) * cell, (j + 0.5) * cell);
            }
        }
        return field;
    }

    /** Takes the fine cells under the samples, leaving out a margin of samples all round. */
    private static double[][] sample(double[][] fine, int margin) {
        return field(
                Math.max(1, fine.length / FINE - 2 * margin),
                fine[0].length / FINE - 2 * margin,
                FINE,
                (x, y) -> fine[Math.min((int) y + margin * FINE, fine.length - 1)][(int) x + margin * FINE]);
    }

    private static double[][] within(double[][] mask, double[][] values) {
        return field(
                mask.length,
                mask[0].length,
                1,
                (x, y) -> mask[(int) y][(int) x] > 0 ? values[(int) y][(int) x] : Double.NaN);
    }

    private static double[][] noisy(double[][] values, double noise) {
        return field(
                values.length, values[0].length, 1, (x, y) -> values[(int) y][(int) x] + noise * RANDOM.nextGaussian());
    }

    private static void write(String name, double[][] values, String format) throws IOException {
        StringBuilder text = new StringBuilder();
        for (double[] row : values) {
            StringJoiner line = new StringJoiner(",", "", "\n");
            Arrays.stream(row).forEach(value -> line.add(String.format(Locale.ROOT, format, value)));
            text.append(line);
        }
        Path file = Path.of(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }
}
