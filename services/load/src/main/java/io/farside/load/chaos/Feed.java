package io.farside.load.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.load.Api;
import io.farside.load.Scenes;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One stream of the load. Its frames depend only on their number, so that a second run can send the same. */
record Feed(String name, Kind kind) {
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");
    private static final int SENSORS = 16;
    private static final int LOG_ROWS = 20;
    private static final int LARGE_SIDE = 270;

    enum Kind {
        WALL(6, 1, "problem: cauchy\ndepth: 4mm\ninsulated: true\nspacing: 1mm\nedges: insulated\n"),
        PLATE(2, 1, Scenes.PLATE + "spacing: 1mm\n"),
        FORGETFUL_PLATE(1, 1, Scenes.PLATE + "spacing: 1mm\nlearn: false\n"),
        ROD(2, 1, Scenes.PLATE + Scenes.sensors(SENSORS)),
        DIE(1, 10, "problem: sideways-heat\ndiffusivity: 10mm^2/s\nsensor: [near@2mm, far@10mm]\n"),
        /** Its events take several records, and long enough to go to a worker thread. */
        LARGE(1, 40, Scenes.PLATE + "spacing: 1mm\nsteps: 20\nlearn: false\n");

        private final int streams;
        private final int beatsPerFrame;
        private final String definition;

        Kind(int streams, int beatsPerFrame, String definition) {
            this.streams = streams;
            this.beatsPerFrame = beatsPerFrame;
            this.definition = definition;
        }
    }

    static List<Feed> all() {
        return Arrays.stream(Kind.values())
                .flatMap(kind -> IntStream.range(0, kind.streams)
                        .mapToObj(number -> new Feed(kind.name().toLowerCase(Locale.ROOT) + "-" + number, kind)))
                .toList();
    }

    /** Frames that all the feeds send in one beat. */
    static double framesPerBeat() {
        return all().stream().mapToDouble(feed -> 1.0 / feed.beatsPerFrame()).sum();
    }

    int beatsPerFrame() {
        return kind.beatsPerFrame;
    }

    String definition() {
        return kind.definition + "output: {kafka: true}\n";
    }

    /** Also its time, which is what a frame made of readings is named after. */
    String id(int frame) {
        return START.plusSeconds(frame).toString();
    }

    String resultPath(int frame) {
        return "/v1/streams/" + name + "/results/" + id(frame);
    }

    Api.Reply send(int frame, Api ingest) {
        SplittableRandom noise = new SplittableRandom(((long) name.hashCode() << 32) + frame);
        return switch (kind) {
            case WALL -> post(frame, "value", Scenes.csv(1, 64, noise), ingest);
            case PLATE, FORGETFUL_PLATE -> post(frame, "later", Scenes.csv(12, 16, noise), ingest);
            case ROD -> ingest.write(name, Scenes.line(SENSORS, noise, START.getEpochSecond() + frame));
            case DIE -> post(frame, "log", log(frame, noise), ingest);
            case LARGE -> post(frame, "later", Scenes.csv(LARGE_SIDE, LARGE_SIDE, noise), ingest);
        };
    }

    private Api.Reply post(int frame, String part, byte[] content, Api ingest) {
        return ingest.postFrame(name, "id=" + id(frame) + "&time=" + id(frame), Api.frame(part, content));
    }

    private static byte[] log(int frame, SplittableRandom noise) {
        StringBuilder text = new StringBuilder("time,near,far\n");
        for (int row = 0; row < LOG_ROWS; row++) {
            double seconds = frame + (double) row / LOG_ROWS;
            text.append(START.plusSeconds(frame).plusMillis(1000L * row / LOG_ROWS));
            for (double depth : new double[] {0.2, 1}) {
                // The wave of a surface whose temperature swings, with a skin depth of 10 mm.
                double value = 100 + 20 * Math.exp(-depth) * Math.sin(0.2 * seconds - depth);
                text.append(',').append((float) (value + 0.1 * noise.nextGaussian()));
            }
            text.append('\n');
        }
        return text.toString().getBytes(UTF_8);
    }
}
