package io.farside.events;

import io.farside.events.v1.Event;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.modal.estimate.ModalSolution;
import io.farside.solver.internal.modal.frame.PreparedFrame;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.survey.FittedSurvey;
import io.farside.solver.internal.survey.Survey;
import io.farside.solver.internal.survey.SurveyResult;
import java.util.List;
import java.util.Optional;

/** The events of a decaying field, each of which is a survey's or else the modal engine's. */
public record PotentialCodec(ModalCodec modal) implements EngineCodec<Object, Object, FieldResult> {
    @Override
    public Event.Builder writePrepared(Object prepared, Event.Builder event) {
        return prepared instanceof Survey survey
                ? event.setSurvey(SurveyMessages.encode(survey))
                : modal.writePrepared((PreparedFrame) prepared, event);
    }

    @Override
    public Optional<Object> readPrepared(Event event) {
        return event.hasSurvey()
                ? Optional.of(SurveyMessages.decode(event.getSurvey()))
                : modal.readPrepared(event).map(Object.class::cast);
    }

    @Override
    public Event.Builder writeIterated(Object iterated, Event.Builder event) {
        return iterated instanceof FittedSurvey fitted
                ? event.setSurveyFit(SurveyMessages.encode(fitted))
                : modal.writeIterated((IteratedFrame) iterated, event);
    }

    @Override
    public Optional<Object> readIterated(Event event) {
        return event.hasSurveyFit()
                ? Optional.of(SurveyMessages.decode(event.getSurveyFit()))
                : modal.readIterated(event).map(Object.class::cast);
    }

    @Override
    public Event.Builder writeResult(FieldResult result, Event.Builder event) {
        return result instanceof SurveyResult survey
                ? event.setSurveyField(SurveyMessages.encode(survey))
                : modal.writeResult((ModalSolution) result, event);
    }

    @Override
    public Optional<FieldResult> readResult(Event event) {
        return event.hasSurveyField()
                ? Optional.of(SurveyMessages.decode(event.getSurveyField()))
                : modal.readResult(event).map(FieldResult.class::cast);
    }

    @Override
    public List<Stored<?, ?>> state() {
        return modal.state();
    }
}
