package io.farside.load.chaos;

import io.farside.load.Api;
import io.farside.load.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Sends each feed's frames in order, as a careful client does: a frame is repeated until it is acknowledged. */
final class Load {
    /** As by a client that missed the answer. */
    private static final int REPEAT_ONE_IN = 25;

    private final Supplier<Api> ingest;
    private final Map<Feed, Integer> acknowledged = new ConcurrentHashMap<>();
    private final Map<Integer, Integer> answers = new ConcurrentSkipListMap<>();

    /** {@code ingest} is asked anew for each request. */
    Load(Supplier<Api> ingest) {
        this.ingest = ingest;
        for (Feed feed : Feed.all()) {
            Api.insist(() -> ingest.get().define(feed.name(), feed.definition()));
        }
    }

    void sendSteadily(double framesPerSecond, BooleanSupplier enough) {
        long start = System.nanoTime();
        double beatNanos = 1e9 * Feed.framesPerBeat() / framesPerSecond;
        Waiting.inParallel(Feed.all(), feed -> {
            for (int frame = 0; !enough.getAsBoolean(); frame++) {
                send(feed, frame);
                if (frame % REPEAT_ONE_IN == 3) {
                    send(feed, frame);
                }
                long due = start + (long) (beatNanos * feed.beatsPerFrame() * (frame + 1));
                while (due - System.nanoTime() > 0 && !enough.getAsBoolean()) {
                    Waiting.sleep(Duration.ofNanos(Math.min(due - System.nanoTime(), 1_000_000_000)));
                }
            }
        });
    }

    /** Sends, without pauses or repeats, the frames that another load has had acknowledged. */
    void repeat(Load other) {
        Waiting.inParallel(
                Feed.all(), feed -> IntStream.range(0, other.count(feed)).forEach(frame -> send(feed, frame)));
    }

    /** A stream keeps its order, so its last result comes last. */
    void awaitResults(Supplier<Api> report) {
        acknowledged.forEach((feed, count) -> Waiting.until(
                feed.name() + " has its last result",
                () -> report.get().get(feed.resultPath(count - 1)).isAccepted()));
    }

    int total() {
        return Feed.all().stream().mapToInt(this::count).sum();
    }

    /** How often each HTTP status came. 0 stands for no answer. */
    Map<Integer, Integer> answers() {
        return answers;
    }

    /** STREAM/ID for each acknowledged frame. */
    List<String> ledger() {
        return Feed.all().stream()
                .flatMap(feed -> IntStream.range(0, count(feed)).mapToObj(frame -> feed.name() + "/" + feed.id(frame)))
                .toList();
    }

    private void send(Feed feed, int frame) {
        Api.insist(() -> {
            Api.Reply reply = feed.send(frame, ingest.get());
            answers.merge(reply.status(), 1, Integer::sum);
            return reply;
        });
        acknowledged.put(feed, frame + 1);
    }

    private int count(Feed feed) {
        return acknowledged.getOrDefault(feed, 0);
    }
}
