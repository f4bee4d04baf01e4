package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.Event;
import io.farside.events.v1.Memory;
import io.farside.events.v1.Observation;
import io.farside.events.v1.Snapshots;
import io.farside.events.v1.Standing;
import io.farside.events.v1.StandingAge;
import io.farside.events.v1.StandingPrior;
import io.farside.events.v1.WallState;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.modal.ModalEngine;
import io.farside.solver.internal.modal.estimate.ModalSolution;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.PreparedFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.iterate.Iterate;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.modal.learn.StreamFit;
import io.farside.solver.internal.modal.learn.WallRefinement;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.modal.sharpen.Sharpener;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The modal engine's events and state.
 *
 * @param shapes has the modes of masked shapes, which messages name but do not hold
 */
public record ModalCodec(ShapeStore shapes) implements EngineCodec<PreparedFrame, IteratedFrame, ModalSolution> {
    public static final String MEMORY_SLOT = ModalEngine.MEMORY.name();

    @Override
    public Event.Builder writePrepared(PreparedFrame prepared, Event.Builder event) {
        return prepared instanceof ProjectedFrame unfitted
                ? event.setObserved(encode(unfitted))
                : event.setSmoothed(FrameMessages.encode((ModalFrame) prepared));
    }

    @Override
    public Optional<PreparedFrame> readPrepared(Event event) {
        return switch (event.getBodyCase()) {
            case OBSERVED -> Optional.of(decode(event.getObserved()));
            case SMOOTHED -> Optional.of(FrameMessages.decode(event.getSmoothed(), shapes));
            default -> Optional.empty();
        };
    }

    @Override
    public Event.Builder writeIterated(IteratedFrame snapshots, Event.Builder event) {
        Snapshots.Builder message = Snapshots.newBuilder()
                .setFrame(FrameMessages.encode(snapshots.frame()))
                .addAllLimit(list(snapshots.limit()))
                .setFrames(snapshots.frames());
        for (Iterate iterate : snapshots.iterates()) {
            message.addIteratesBuilder()
                    .setSteps(iterate.steps())
                    .addAllCoefficients(list(iterate.coefficients()))
                    .setResidual(iterate.residual());
        }
        snapshots.belief().map(BudgetMessages::encode).ifPresent(message::setBelief);
        return event.setSnapshots(message);
    }

    @Override
    public Optional<IteratedFrame> readIterated(Event event) {
        return Optional.of(event)
                .filter(Event::hasSnapshots)
                .map(Event::getSnapshots)
                .map(message -> new IteratedFrame(
                        FrameMessages.decode(message.getFrame(), shapes),
                        message.getIteratesList().stream()
                                .map(i -> new Iterate(i.getSteps(), array(i.getCoefficientsList()), i.getResidual()))
                                .toList(),
                        array(message.getLimitList()),
                        Math.max(message.getFrames(), 1),
                        message.hasBelief()
                                ? Optional.of(BudgetMessages.decode(message.getBelief()))
                                : Optional.empty()));
    }

    @Override
    public Event.Builder writeResult(ModalSolution solution, Event.Builder event) {
        return event.setSolution(SolutionMessages.encode(solution));
    }

    @Override
    public Optional<ModalSolution> readResult(Event event) {
        return event.hasSolution()
                ? Optional.of(SolutionMessages.decode(event.getSolution(), shapes))
                : Optional.empty();
    }

    @Override
    public List<Stored<?, ?>> state() {
        return List.of(
                new Stored<>(
                        ModalEngine.MEMORY,
                        Memory.parser(),
                        MemoryMessages::encode,
                        memory -> MemoryMessages.decode(memory, shapes)),
                new Stored<>(
                        ModalEngine.FIT,
                        Standing.parser(),
                        MemoryMessages::encode,
                        fit -> MemoryMessages.decode(fit, shapes)),
                new Stored<>(
                        Sharpener.STANDING,
                        StandingPrior.parser(),
                        PriorMessages::encode,
                        prior -> PriorMessages.decode(prior, shapes)),
                new Stored<>(
                        ModalEngine.FIT_AGE,
                        StandingAge.parser(),
                        age -> StandingAge.newBuilder()
                                .setFrames(age.frames())
                                .setMissed(age.missed())
                                .build(),
                        age -> new StreamFit.Age(age.getFrames(), age.getMissed())),
                new Stored<>(
                        ModalEngine.WALL,
                        WallState.parser(),
                        wall -> WallState.newBuilder()
                                .setBelief(BudgetMessages.encode(wall.belief()))
                                .addAllUsed(list(wall.used()))
                                .build(),
                        wall -> new WallRefinement(
                                BudgetMessages.decode(wall.getBelief()), array(wall.getUsedList()))));
    }

    private static Observation encode(ProjectedFrame observation) {
        var message = Observation.newBuilder()
                .setScene(SceneMessages.encode(observation.scene()))
                .setLimit(observation.maxWavenumber())
                .addAllWarnings(FrameMessages.encodeWarnings(observation.warnings()));
        for (ProjectedInput input : observation.inputs()) {
            var channel = FrameMessages.encode(input.name(), input.quality(), input.plane(), input.absent())
                    .setRestEnergy(input.energy());
            List<Double> values = list(input.content().values());
            message.addInputsBuilder()
                    .setChannel(
                            input.content() instanceof ProjectedInput.AtSamples
                                    ? channel.addAllScattered(values)
                                    : channel.addAllCoefficients(values))
                    .setLeastNoise(input.prior().floor())
                    .setStatedNoise(input.prior().stated())
                    .setGridded(input.prior().gridded())
                    .setShapedNoise(input.prior().shaped());
        }
        return message.build();
    }

    private ProjectedFrame decode(Observation message) {
        List<ProjectedInput> inputs = new ArrayList<>();
        for (var input : message.getInputsList()) {
            var channel = input.getChannel();
            inputs.add(new ProjectedInput(
                    channel.getName(),
                    FrameMessages.quality(channel),
                    new NoisePrior(
                            input.getLeastNoise(), input.getStatedNoise(), input.getGridded(), input.getShapedNoise()),
                    array(channel.getPlaneList()),
                    BitSet.valueOf(channel.getAbsent().toByteArray()),
                    channel.getScatteredCount() > 0
                            ? new ProjectedInput.AtSamples(array(channel.getScatteredList()))
                            : new ProjectedInput.OnModes(array(channel.getCoefficientsList())),
                    channel.getRestEnergy()));
        }
        return new ProjectedFrame(
                SceneMessages.decode(message.getScene(), shapes),
                message.getLimit(),
                inputs,
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }
}
