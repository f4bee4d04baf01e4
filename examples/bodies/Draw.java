import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import javax.imageio.ImageIO;

/**
 * Draws a measurement, its result and the truth side by side, the last two on one scale, and prints the rms
 * error: {@code java Draw.java MEASURED RESULT TRUTH DX DY PICTURE}, with CSV matrices and spacings in millimetres.
 */
final class Draw {
    private static final int PANEL = 310;
    private static final int WIDTH = 240;
    private static final int LEFT = 56;
    private static final int TOP = 28;
    private static final int[][] COLOURS = {{20, 12, 60}, {120, 28, 109}, {215, 75, 62}, {250, 165, 20}, {250, 245, 160}
    };

    public static void main(String[] arguments) throws IOException {
        System.setProperty("java.awt.headless", "true");
        double[][] measured = read(arguments[0]);
        double[][] result = read(arguments[1]);
        double[][] truth = read(arguments[2]);
        double across = truth[0].length * Double.parseDouble(arguments[3]);
        double down = truth.length * Double.parseDouble(arguments[4]);
        int height = (int) Math.round(WIDTH * down / across);

        BufferedImage image = new BufferedImage(3 * PANEL, TOP + height + 76, BufferedImage.TYPE_INT_RGB);
        Graphics2D g = image.createGraphics();
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
        g.setColor(Color.WHITE);
        g.fillRect(0, 0, image.getWidth(), image.getHeight());
        g.translate(LEFT, TOP);
        panel(g, "Measured (simulated)", measured, range(measured), across, down, height);
        g.translate(PANEL, 0);
        panel(g, "Result", result, range(truth), across, down, height);
        g.translate(PANEL, 0);
        panel(g, "Truth", truth, range(truth), across, down, height);
        ImageIO.write(image, "png", new File(arguments[5]));

        double squares = 0;
        for (int j = 0; j < truth.length; j++) {
            for (int i = 0; i < truth[j].length; i++) {
                squares += Double.isNaN(truth[j][i]) ? 0 : Math.pow(result[j][i] - truth[j][i], 2);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "rms error %.2f%n",
                Math.sqrt(squares / range(truth).getCount()));
    }

    private static void panel(
            Graphics2D g,
            String title,
            double[][] values,
            DoubleSummaryStatistics range,
            double across,
            double down,
            int height) {
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < WIDTH; x++) {
                double value = values[y * values.length / height][x * values[0].length / WIDTH];
                g.setColor(colour((value - range.getMin()) / (range.getMax() - range.getMin())));
                g.fillRect(x, y, 1, 1);
            }
        }
        for (int x = 0; x < WIDTH; x++) {
            g.setColor(colour(x / (WIDTH - 1.0)));
            g.fillRect(x, height + 32, 1, 12);
        }
        g.setColor(Color.BLACK);
        g.drawRect(0, 0, WIDTH, height);
        text(g, title, WIDTH / 2, -10, 0.5);
        text(g, "0", 0, height + 16, 0);
        text(g, "x (mm)", WIDTH / 2, height + 16, 0.5);
        text(g, whole(across), WIDTH, height + 16, 1);
        text(g, "0", -5, 10, 1);
        text(g, "y (mm)", -5, height / 2 + 5, 1);
        text(g, whole(down), -5, height, 1);
        text(g, whole(range.getMin()), 0, height + 60, 0);
        text(g, "temperature (\u00b0C)", WIDTH / 2, height + 60, 0.5);
        text(g, whole(range.getMax()), WIDTH, height + 60, 1);
    }

    private static void text(Graphics2D g, String text, int x, int y, double anchor) {
        g.drawString(text, x - (int) (anchor * g.getFontMetrics().stringWidth(text)), y);
    }

    private static String whole(double value) {
        return Long.toString(Math.round(value));
    }

    private static Color colour(double fraction) {
        if (Double.isNaN(fraction)) {
            return Color.WHITE;
        }
        double place = Math.max(0, Math.min(1, fraction)) * (COLOURS.length - 1);
        int below = Math.min((int) place, COLOURS.length - 2);
        int[] rgb = new int[3];
        Arrays.setAll(rgb, c ->
                (int) (COLOURS[below][c] + (place - below) * (COLOURS[below + 1][c] - COLOURS[below][c])));
        return new Color(rgb[0], rgb[1], rgb[2]);
    }

    private static DoubleSummaryStatistics range(double[][] values) {
        return Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    private static double[][] read(String name) throws IOException {
        return Files.readAllLines(Path.of(name)).stream()
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(cell ->
                                cell.isBlank() || cell.equalsIgnoreCase("nan") ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
                .toArray(double[][]::new);
    }
}
