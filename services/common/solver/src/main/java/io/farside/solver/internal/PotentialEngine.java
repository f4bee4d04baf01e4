package io.farside.solver.internal;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.engine.Engine;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.engine.ProblemType;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.ModalEngine;
import io.farside.solver.internal.modal.frame.PreparedFrame;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.modal.settings.ProblemKind;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.survey.FittedSurvey;
import io.farside.solver.internal.survey.Survey;
import io.farside.solver.internal.survey.SurveyEngine;
import io.farside.solver.internal.survey.SurveyOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Solves a decaying field as a survey or on modes, whichever suits the frame. The first step chooses, and the kind of what
 * it sends tells the others.
 *
 * @param modal empty where the level is given as a height, which modes cannot take
 */
public record PotentialEngine(SurveyEngine survey, Optional<ModalEngine> modal)
        implements Engine<Object, Object, FieldResult> {
    private static final int MOST_DIGITS = 30;

    /** The same problem, with this engine where its options are those of a survey. */
    static ProblemType offeredBy(ProblemType type) {
        return !type.info().name().equals(ProblemKind.CAUCHY.key())
                ? type
                : new ProblemType(type.info(), type.purpose(), type.result(), type.sought(), PotentialEngine::create);
    }

    private static Engine<?, ?, ?> create(Map<String, String> options, boolean learns, ShapeStore shapes) {
        OptionReader given = new OptionReader(ProblemKind.CAUCHY.info(), options, MOST_DIGITS);
        boolean toHeight = given.has(Option.TO_HEIGHT);
        if (toHeight && (given.has(Option.DEPTH) || given.has(Option.LAYER))) {
            throw new InvalidInputException("toHeight takes the place of depth. Give only one.");
        }
        // The other options mean the same at any depth, so one stands in for the height while they are read.
        Map<String, String> others = new LinkedHashMap<>(options);
        if (others.remove(Option.TO_HEIGHT.key()) != null) {
            others.put(Option.DEPTH.key(), "1");
        }
        Setup setup = Setup.parse(ProblemKind.CAUCHY, others);
        ModalEngine modal = new ModalEngine(setup, learns, shapes);
        Tuning tuning = setup.tuning();
        String want = given.choice(Option.WANT, "value", "gradient", "flux");
        boolean surveyed = given.flag(Option.DECAYING)
                && tuning.prior() == Tuning.Prior.AUTO
                && Stream.of(
                                Option.METHOD,
                                Option.CUTOFF,
                                Option.STEPS,
                                Option.BOUND,
                                Option.MODES,
                                Option.LAYER,
                                Option.CONDUCTIVITY)
                        .noneMatch(given::has)
                && tuning.smoothingWavenumber().isEmpty()
                && setup.geometry().edges().stream().allMatch(Edge::isOpen);
        if (!surveyed) {
            if (toHeight) {
                throw new InvalidInputException(
                        "toHeight needs decaying and open edges, and goes with none of method, cutoff, steps, smoothing, bound, modes, conductivity and a uniform prior.");
            }
            return modal;
        }
        ConstantReader reader = new ConstantReader(given, Map.of());
        double level =
                toHeight ? reader.signed(Option.TO_HEIGHT, Doubt.HEIGHT) : -reader.required(Option.DEPTH, Doubt.SIZE);
        List<Constant> constants = Stream.concat(
                        reader.all().stream(),
                        setup.constants().stream().filter(constant -> constant.kind() == Doubt.SPACING))
                .toList();
        SurveyOptions own = new SurveyOptions(
                level,
                toHeight,
                want.equals("gradient"),
                setup.geometry().spacings(),
                setup.geometry().grid(),
                tuning.noise(0),
                tuning.min(),
                tuning.max(),
                constants);
        return new PotentialEngine(new SurveyEngine(own, shapes), toHeight ? Optional.empty() : Optional.of(modal));
    }

    @Override
    public Needs needs() {
        Needs needs = survey.needs();
        Stream<String> more = modal.stream().flatMap(engine -> engine.needs().optional().stream());
        return new Needs.Fields(
                needs.required(),
                Stream.concat(needs.optional().stream(), more).distinct().toList(),
                needs.lag());
    }

    @Override
    public Object prepare(Inputs inputs) {
        Inputs.Fields fields = (Inputs.Fields) inputs;
        Needs needs = survey.needs();
        Optional<String> foreign = fields.byName().keySet().stream()
                .filter(name ->
                        !needs.required().contains(name) && !needs.optional().contains(name))
                .findFirst();
        if (foreign.isPresent() && fields.byName().containsKey(Option.HEIGHT.key())) {
            throw new InvalidInputException(foreign.get() + " cannot be used with height.");
        }
        if (modal.isEmpty() || (foreign.isEmpty() && survey.suits(fields))) {
            return survey.prepare(inputs);
        }
        // Any heights are all the same, and depth counts from them.
        Map<String, Field> level = new LinkedHashMap<>(fields.byName());
        level.remove(Option.HEIGHT.key());
        return modal.get().prepare(new Inputs.Fields(level, fields.vacant()));
    }

    @Override
    public Object iterate(Object prepared, StreamState state) {
        return prepared instanceof Survey own
                ? survey.iterate(own, state)
                : modal.orElseThrow().iterate((PreparedFrame) prepared, state);
    }

    @Override
    public FieldResult conclude(Object iterated, StreamState state) {
        return iterated instanceof FittedSurvey own
                ? survey.conclude(own, state)
                : modal.orElseThrow().conclude((IteratedFrame) iterated, state);
    }
}
