import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/**
 * Simulates a 40 mm steel die whose face is heated for 40 s and then sprayed for 20 s, with thermocouples 6 and 15 mm
 * below it and water cooling at the back. Run it in this folder with {@code java Simulate.java}. Units are SI and °C.
 */
final class Simulate {
    private static final double DIFFUSIVITY = 7e-6;
    private static final double CONDUCTIVITY = 28;
    private static final double CELL = 0.25e-3;
    private static final int CELLS = 160;
    private static final double WATER = 60;
    private static final double COOLING = 3000;
    private static final int STEPS_PER_ROW = 250;
    private static final double INTERVAL = 0.25;

    public static void main(String[] arguments) throws IOException {
        Random random = new Random(1);
        StringBuilder log = new StringBuilder("time (s),TC1 (°C),TC2 (°C)\n");
        StringBuilder truth = new StringBuilder("time,value,flux\n");
        double[] die = new double[CELLS + 1];
        Arrays.fill(die, WATER);
        for (int row = 0; row <= 480; row++) {
            double time = row * INTERVAL;
            double near = die[24] + 0.2 * random.nextGaussian();
            double far = die[60] + 0.2 * random.nextGaussian();
            log.append(String.format(Locale.ROOT, "%.2f,%.1f,%.1f\n", time, near, far));
            truth.append(String.format(Locale.ROOT, "%.2f,%.2f,%.0f\n", time, die[0], flux(time)));
            for (int step = 0; step < STEPS_PER_ROW; step++) {
                die = advanced(die, flux(time + (step + 0.5) * INTERVAL / STEPS_PER_ROW));
            }
        }
        Files.writeString(Path.of("log.csv"), log);
        Files.writeString(Path.of("truth.csv"), truth);
    }

    private static double flux(double time) {
        if (time > 15.1 && time < 55.1) {
            return 200e3 + 400e3 * Math.exp(-(time - 15.1) / 12);
        }
        return time > 70.1 && time < 90.1 ? -200e3 : 0;
    }

    /** One explicit finite-difference step, with a mirrored node beyond each face. */
    private static double[] advanced(double[] die, double flux) {
        double fourier = DIFFUSIVITY * INTERVAL / STEPS_PER_ROW / (CELL * CELL);
        double leaving = COOLING * (die[CELLS] - WATER);
        double[] next = new double[CELLS + 1];
        for (int node = 0; node <= CELLS; node++) {
            double before = node > 0 ? die[node - 1] : die[1] + 2 * CELL * flux / CONDUCTIVITY;
            double after = node < CELLS ? die[node + 1] : die[CELLS - 1] - 2 * CELL * leaving / CONDUCTIVITY;
            next[node] = die[node] + fourier * (before - 2 * die[node] + after);
        }
        return next;
    }
}
