package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.Event;
import io.farside.events.v1.ScreenState;
import io.farside.events.v1.SurfaceRevision;
import io.farside.events.v1.TrackState;
import io.farside.solver.HistorySummary;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.sideways.SidewaysEngine;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The sideways engine's events and state. */
public final class SidewaysCodec implements EngineCodec<Inputs.Rows, SidewaysEngine.Passed, HistoryResult> {
    @Override
    public Event.Builder writePrepared(Inputs.Rows rows, Event.Builder event) {
        return event.setRows(SidewaysMessages.encode(rows.readings(), rows.origin()));
    }

    @Override
    public Optional<Inputs.Rows> readPrepared(Event event) {
        return event.hasRows() ? Optional.of(SidewaysMessages.decode(event.getRows())) : Optional.empty();
    }

    @Override
    public Event.Builder writeIterated(SidewaysEngine.Passed passed, Event.Builder event) {
        return passed instanceof SidewaysEngine.Continued frame
                ? event.setScreened(SidewaysMessages.encode(frame.rows(), frame.origin()))
                : writePrepared(((SidewaysEngine.Whole) passed).rows(), event);
    }

    @Override
    public Optional<SidewaysEngine.Passed> readIterated(Event event) {
        if (event.hasScreened()) {
            return Optional.of(new SidewaysEngine.Continued(
                    SidewaysMessages.decode(event.getScreened()),
                    event.getScreened().getOrigin()));
        }
        // In whole nanoseconds, as the history will store them.
        return readPrepared(event)
                .map(rows -> new SidewaysEngine.Whole(new Inputs.Rows(rows.since(rows.origin()), rows.origin())));
    }

    @Override
    public Event.Builder writeResult(HistoryResult result, Event.Builder event) {
        SurfaceRevision.Builder message = SurfaceRevision.newBuilder()
                .setUntil(result.until())
                .setDelay(result.delay())
                .setBudget(BudgetMessages.encode(result.budget()));
        Arrays.stream(result.instants()).forEach(message::addTimes);
        result.revised().ifPresent(history -> {
            HistorySummary summary = history.summary();
            message.addAllValues(list(history.temperature().values()))
                    .addAllDeviations(list(history.temperature().deviations()));
            history.flux()
                    .ifPresent(flux ->
                            message.addAllFluxes(list(flux.values())).addAllFluxDeviations(list(flux.deviations())));
            message.getSummaryBuilder()
                    .setResolution(summary.resolution())
                    .setMisfit(summary.misfit())
                    .setUncertainty(summary.uncertainty())
                    .addAllInputs(summary.inputs().stream()
                            .map(SolutionMessages::encodeInput)
                            .toList())
                    .addAllOffsets(summary.offsets())
                    .addAllWarnings(FrameMessages.encodeWarnings(summary.warnings()));
        });
        return event.setSurface(message);
    }

    @Override
    public Optional<HistoryResult> readResult(Event event) {
        return Optional.of(event)
                .filter(Event::hasSurface)
                .map(Event::getSurface)
                .map(message -> new HistoryResult(
                        message.hasSummary() ? Optional.of(history(message)) : Optional.empty(),
                        message.getTimesList().stream()
                                .mapToLong(Long::longValue)
                                .toArray(),
                        message.getUntil(),
                        message.getDelay(),
                        BudgetMessages.decode(message.getBudget())));
    }

    private static SurfaceHistory history(SurfaceRevision message) {
        SurfaceRevision.Summary summary = message.getSummary();
        return new SurfaceHistory(
                message.getTimesList().stream()
                        .mapToDouble(time -> (time - message.getTimes(0)) / 1e9)
                        .toArray(),
                new SurfaceHistory.Curve(array(message.getValuesList()), array(message.getDeviationsList())),
                Doubles.unlessEmpty(message.getFluxesList())
                        .map(flux -> new SurfaceHistory.Curve(flux, array(message.getFluxDeviationsList()))),
                new HistorySummary(
                        summary.getResolution(),
                        summary.getMisfit(),
                        summary.getUncertainty(),
                        summary.getInputsList().stream()
                                .map(SolutionMessages::decodeInput)
                                .toList(),
                        summary.getOffsetsList(),
                        FrameMessages.decodeWarnings(summary.getWarningsList())));
    }

    @Override
    public List<Stored<?, ?>> state() {
        return List.of(
                new Stored<>(
                        SidewaysEngine.SCREEN,
                        ScreenState.parser(),
                        SidewaysMessages::encode,
                        SidewaysMessages::decode),
                new Stored<>(SidewaysEngine.TRACK, TrackState.parser(), TrackMessages::encode, TrackMessages::decode));
    }
}
