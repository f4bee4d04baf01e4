package io.farside.load.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.load.Api;
import io.farside.load.Scenes;
import io.farside.testing.Unchecked;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/** Streams of the product that learn, take their frames in turn, and watch a steady scene with known edges. */
final class Streams implements Target {
    static final int SENSORS = 64;

    private static final Instant FIRST_WINDOW = Instant.parse("2025-01-01T00:00:00Z");

    /** A stream's noise repeats after this many frames, which is far beyond its longest mean. */
    private static final int DRAWS = 1009;

    enum Input {
        /** 64 doubles, as .npy. */
        ROW,
        /** A line of 64 readings for each frame. */
        READINGS,
        /** 480 by 640 doubles, as .npy. */
        CAMERA
    }

    private final Api ingest;
    private final Api report;
    private final Input input;
    private final int count;
    private final List<byte[]> frames = new ArrayList<>();
    private final Map<Integer, Connection> connections = new ConcurrentHashMap<>();
    private final long finishedBefore;

    Streams(Api ingest, Api report, Input input, int count) {
        this.ingest = ingest;
        this.report = report;
        this.input = input;
        this.count = count;
        finishedBefore = solved();
        String definition = switch (input) {
            case ROW -> Scenes.PLATE + "spacing: 1mm\n";
            case READINGS -> Scenes.PLATE + Scenes.sensors(SENSORS);
            case CAMERA -> Scenes.PLATE + "spacing: 0.15mm\n";
        };
        for (int stream = 0; stream < count; stream++) {
            String name = name(stream);
            Api.insist(() -> ingest.define(name, definition));
        }
        SplittableRandom noise = new SplittableRandom(1);
        for (int draw = 0; draw < (input == Input.CAMERA ? 101 : DRAWS); draw++) {
            frames.add(Api.frame("later", input == Input.CAMERA ? npy(480, 640, noise) : npy(1, SENSORS, noise)));
        }
    }

    private String name(long frame) {
        return input.name().toLowerCase(Locale.ROOT) + "-" + frame % count;
    }

    @Override
    public void send(int thread, long frame, long due) {
        if (input == Input.READINGS) {
            String line =
                    Scenes.line(SENSORS, new SplittableRandom(frame), FIRST_WINDOW.getEpochSecond() + frame / count);
            post(thread, "/api/v2/write?precision=s&bucket=" + name(frame), "text/plain", line.getBytes(UTF_8));
        } else {
            String path = "/v1/streams/" + name(frame) + "/frames?id=" + frame + "&time=" + Instant.ofEpochMilli(due);
            post(thread, path, Api.FRAME_TYPE, frames.get((int) (frame % frames.size())));
        }
    }

    private void post(int thread, String path, String type, byte[] body) {
        Connection connection =
                connections.computeIfAbsent(thread, unused -> Unchecked.call(() -> new Connection(ingest.port())));
        Api.insist(() -> Unchecked.call(() -> connection.post(path, type, body)));
    }

    @Override
    public long finished() {
        return solved() - finishedBefore;
    }

    @Override
    public long[] latenciesSince(long epochMillis) {
        LongStream.Builder latencies = LongStream.builder();
        for (int stream = 0; stream < count; stream++) {
            String next = "/v1/streams/" + name(stream) + "/results?limit=200";
            while (next != null) {
                JsonNode page = report.get(next).requireAccepted().json();
                next = page.path("next").textValue();
                for (JsonNode result : page.path("items")) {
                    long due = Instant.parse(result.path("time").asText()).toEpochMilli();
                    if (due >= epochMillis) {
                        latencies.add(
                                Instant.parse(result.path("stored").asText()).toEpochMilli() - due);
                    } else {
                        next = null;
                    }
                }
            }
        }
        return latencies.build().toArray();
    }

    private long solved() {
        return (long) Metrics.of(report).sum("farside_results_total", "solved");
    }

    private static byte[] npy(int rows, int columns, SplittableRandom noise) {
        double[] values = Scenes.spot(rows, columns, noise);
        byte[] header = "%-117s\n"
                .formatted("{'descr': '<f8', 'fortran_order': False, 'shape': (" + rows + ", " + columns + ")}")
                .getBytes(UTF_8);
        ByteBuffer file =
                ByteBuffer.allocate(128 + Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put((byte) 0x93)
                .put("NUMPY\1\0".getBytes(UTF_8))
                .putShort((short) header.length)
                .put(header);
        file.asDoubleBuffer().put(values);
        return file.array();
    }
}
