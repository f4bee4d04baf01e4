import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Simulates three hot spots in a steel plate, and a thermal camera's view of them 2 s later. Run it in this folder with
 * {@code java Simulate.java}. Lengths are in millimetres, and the spots fade out well before the edges.
 */
final class Simulate {
    private record Spot(double x, double y, double width, double rise) {}

    private static final Spot[] SPOTS = {new Spot(22, 21, 4, 30), new Spot(31, 22, 4, 24), new Spot(43, 28, 5, 15)};
    private static final int COLUMNS = 64;
    private static final int ROWS = 48;
    private static final double DIFFUSIVITY = 4;
    private static final double AMBIENT = 20;

    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of("truth.csv"), frame(0, 0));
        Files.writeString(Path.of("later.csv"), frame(2, 0.03));
    }

    private static String frame(double time, double noise) {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < ROWS; row++) {
            StringJoiner line = new StringJoiner(",", "", "\n");
            for (int column = 0; column < COLUMNS; column++) {
                double reading = temperature(column + 0.5, row + 0.5, time) + noise * random.nextGaussian();
                line.add(String.format(Locale.ROOT, "%.2f", reading));
            }
            text.append(line);
        }
        return text.toString();
    }

    /** A Gaussian stays one as heat spreads: its squared width grows by 4 D t. */
    private static double temperature(double x, double y, double time) {
        double sum = AMBIENT;
        for (Spot spot : SPOTS) {
            double start = spot.width() * spot.width();
            double now = start + 4 * DIFFUSIVITY * time;
            double distance = Math.hypot(x - spot.x(), y - spot.y());
            sum += spot.rise() * start / now * Math.exp(-distance * distance / now);
        }
        return sum;
    }
}
