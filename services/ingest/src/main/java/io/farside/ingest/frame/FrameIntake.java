package io.farside.ingest.frame;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.FieldReader;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.ingest.SensorFlow;
import io.farside.ingest.publish.Publisher;
import io.farside.ingest.sensor.Names;
import io.farside.runtime.engine.Solvers;
import io.farside.runtime.stage.Flow;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Settings;
import io.farside.solver.Warning;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** Reads, checks and smooths a frame, and hands it to Kafka. */
@Singleton
public final class FrameIntake {
    /** The part in which a simulated stream's frame may bring its exact answer. */
    public static final String TRUTH = "truth";

    private final Solvers solvers;
    private final Publisher publisher;
    private final Timer duration;
    private final Counter accepted;

    FrameIntake(Solvers solvers, Publisher publisher, MeterRegistry meters) {
        this.solvers = solvers;
        this.publisher = publisher;
        this.duration = Flow.timer(SensorFlow.SERVICE, meters);
        this.accepted = acceptedCounter(meters);
    }

    static Counter acceptedCounter(MeterRegistry meters) {
        return Counter.builder("farside.frames.accepted")
                .description("Frames that Kafka has taken")
                .register(meters);
    }

    /**
     * Completes once Kafka has the frame, with what the readers had to decide about its files.
     *
     * @param parts the contents of files, by the name of their input
     */
    public CompletionStage<List<Warning>> accept(
            StreamDefinition stream, String id, Instant time, Map<String, byte[]> parts) {
        Timer.Sample started = Timer.start();
        Settings settings = solvers.settings(stream);
        checkPartNames(stream, settings, parts.keySet());
        ReadOptions reading = ReadOptions.parse(stream.getReadOptionsMap());
        Map<String, FieldFile> files = new LinkedHashMap<>();
        parts.forEach((name, content) -> files.put(name, FieldReader.read(content, "part '" + name + "'", reading)));
        List<FieldFile> asRead = List.copyOf(files.values());
        files.replaceAll((name, file) -> file.alignedWith(asRead));

        FieldFile first = requireNonNull(files.get(settings.requiredInputs().get(0)));
        Frame.Builder frame = Frame.newBuilder()
                .setId(Names.frame(id))
                .setTime(time.toString())
                .setArrangement(ByteString.copyFrom(
                        first.arrangement().forResult(settings).toBytes()));
        files.forEach((name, file) -> file.notes()
                .forEach(note -> frame.addNotesBuilder()
                        .setCode(FieldFile.NOTE_CODE)
                        .setMessage("part '" + name + "': " + note)));
        FieldFile truth = files.remove(TRUTH);
        if (truth != null) {
            addTruth(frame, truth.field(), first.field().layout());
        }
        Map<String, Field> inputs = new LinkedHashMap<>();
        files.forEach((name, file) -> inputs.put(name, file.field()));
        Event event = solvers.smooth(Event.newBuilder().setStream(stream), inputs)
                .setFrame(frame.addAllPreviews(Previews.of(settings, inputs))
                        .setAcceptedEpochMillis(System.currentTimeMillis()))
                .build();
        List<Warning> warnings = frame.getNotesList().stream()
                .map(note -> new Warning(note.getCode(), note.getMessage()))
                .toList();
        started.stop(duration);
        return publisher.publishLater(event).thenRun(accepted::increment).thenApply(taken -> warnings);
    }

    private static void checkPartNames(StreamDefinition stream, Settings settings, Set<String> given) {
        List<String> allowed = new ArrayList<>(settings.requiredInputs());
        allowed.addAll(settings.optionalInputs());
        if (stream.getSimulated()) {
            allowed.add(TRUTH);
        }
        for (String name : given) {
            if (!allowed.contains(name)) {
                throw new InvalidInputException("This stream has no input named '" + name + "'. Its inputs are: "
                        + String.join(", ", allowed) + ".");
            }
        }
        for (String name : settings.requiredInputs()) {
            if (!given.contains(name)) {
                throw new InvalidInputException("The frame has no part named '" + name + "'. This stream needs: "
                        + String.join(", ", settings.requiredInputs()) + ".");
            }
        }
    }

    private static void addTruth(Frame.Builder frame, Field truth, Layout layout) {
        if (!truth.layout().equals(layout)) {
            throw new InvalidInputException("Part 'truth' must have the same shape and coordinates as the data.");
        }
        for (double value : truth.values()) {
            if (!Double.isFinite(value)) {
                throw new InvalidInputException("Part 'truth' must have a finite value at every position.");
            }
            frame.addTruth(value);
        }
    }
}
