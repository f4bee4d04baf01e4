package io.farside.formats.plot;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The range of an axis or a colour bar, with round ticks. It is never empty. */
record Span(double low, double high, boolean logarithmic) {
    private static final int MOST_TICKS = 6;

    /** Of the values that such a range can show. */
    static Span of(boolean logarithmic, double[]... values) {
        DoubleSummaryStatistics range = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> shows(logarithmic, value))
                .summaryStatistics();
        double low = range.getCount() == 0 ? 1 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        double size = Math.max(Math.abs(low), Math.abs(high));
        if (high - low > Math.max(1e-12 * size, 1e-300)) {
            return new Span(low, high, logarithmic);
        }
        double room = size > 1e-290 ? size / 10 : 1;
        return new Span(low - room, high + room, logarithmic && low > room);
    }

    boolean shows(double value) {
        return shows(logarithmic, value);
    }

    private static boolean shows(boolean logarithmic, double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }

    Span widened(double share) {
        double factor = Math.pow(high / low, share);
        double room = share * (high - low);
        return logarithmic ? new Span(low / factor, high * factor, true) : new Span(low - room, high + room, false);
    }

    /** 0 at the low end and 1 at the high one. */
    double fraction(double value) {
        return logarithmic
                ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low))
                : (value - low) / (high - low);
    }

    List<BigDecimal> ticks() {
        if (logarithmic && high / low >= 10 && high / low < 1000) {
            int first = (int) Math.floor(Math.log10(low));
            return IntStream.rangeClosed(first, first + 3)
                    .boxed()
                    .flatMap(power -> Stream.of(1, 2, 5)
                            .map(leading -> BigDecimal.valueOf(leading).scaleByPowerOfTen(power)))
                    .filter(tick -> tick.doubleValue() >= low && tick.doubleValue() <= high)
                    .toList();
        }
        if (logarithmic && high / low >= 1000) {
            int first = (int) Math.ceil(Math.log10(low));
            int last = (int) Math.floor(Math.log10(high));
            return IntStream.iterate(first, power -> power <= last, power -> power + 1 + (last - first) / MOST_TICKS)
                    .mapToObj(BigDecimal.ONE::scaleByPowerOfTen)
                    .toList();
        }
        double rough = high / MOST_TICKS - low / MOST_TICKS;
        int power = (int) Math.floor(Math.log10(rough));
        double leading = rough / Math.pow(10, power);
        BigDecimal step =
                BigDecimal.valueOf(leading > 5 ? 10 : leading > 2 ? 5 : 2).scaleByPowerOfTen(power);
        return LongStream.rangeClosed(
                        (long) Math.ceil(low / step.doubleValue()), (long) Math.floor(high / step.doubleValue()))
                .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)))
                .toList();
    }

    static String label(BigDecimal tick) {
        BigDecimal bare = tick.stripTrailingZeros();
        String plain = bare.toPlainString();
        String power = bare.movePointLeft(bare.precision() - bare.scale() - 1).toPlainString() + "e"
                + (bare.precision() - bare.scale() - 1);
        return (plain.length() <= Math.max(tick.signum() < 0 ? 8 : 7, power.length()) ? plain : power)
                .replace('-', '−');
    }
}
