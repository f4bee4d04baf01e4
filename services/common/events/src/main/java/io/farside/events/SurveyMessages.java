package io.farside.events;

import io.farside.events.v1.SurveyField;
import io.farside.events.v1.SurveyFit;
import io.farside.events.v1.SurveyReadings;
import io.farside.solver.internal.survey.FittedSurvey;
import io.farside.solver.internal.survey.Model;
import io.farside.solver.internal.survey.Stations;
import io.farside.solver.internal.survey.Survey;
import io.farside.solver.internal.survey.SurveyResult;
import io.farside.solver.internal.survey.Term;
import java.util.Arrays;
import java.util.List;

/** A survey, its model and its result, as Protobuf. */
final class SurveyMessages {
    private SurveyMessages() {}

    static SurveyReadings encode(Survey survey) {
        Stations stations = survey.stations();
        SurveyReadings.Builder message = SurveyReadings.newBuilder()
                .addAllX(Doubles.list(stations.x()))
                .addAllY(Doubles.list(stations.y()))
                .addAllZ(Doubles.list(stations.z()))
                .addAllValues(Doubles.list(stations.value()))
                .addAllNoises(Doubles.list(stations.noise()))
                .setProfile(stations.profile())
                .setBase(survey.base())
                .setScale(survey.scale())
                .setStatedNoise(survey.statedNoise())
                .setTarget(SceneMessages.encode(survey.target()))
                .setLevel(survey.level())
                .setGradient(survey.gradient())
                .setMissing(survey.missing())
                .addAllWarnings(FrameMessages.encodeWarnings(survey.warnings()));
        stations.lines().forEach(lines -> Arrays.stream(lines).forEach(message.addFamiliesBuilder()::addNumbers));
        return message.build();
    }

    static Survey decode(SurveyReadings message) {
        Stations stations = new Stations(
                Doubles.array(message.getXList()),
                Doubles.array(message.getYList()),
                Doubles.array(message.getZList()),
                Doubles.array(message.getValuesList()),
                Doubles.array(message.getNoisesList()),
                message.getFamiliesList().stream()
                        .map(lines -> lines.getNumbersList().stream()
                                .mapToInt(Integer::intValue)
                                .toArray())
                        .toList(),
                message.getProfile());
        return new Survey(
                stations,
                message.getBase(),
                message.getScale(),
                message.getStatedNoise(),
                SceneMessages.decode(message.getTarget()),
                message.getLevel(),
                message.getGradient(),
                message.getMissing(),
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }

    static SurveyFit encode(FittedSurvey fitted) {
        SurveyFit.Builder message = SurveyFit.newBuilder()
                .setReadings(encode(fitted.survey()))
                .addAllTerms(encode(fitted.model()))
                .addAllSpikes(Doubles.list(fitted.spikes()));
        fitted.regions()
                .forEach(region -> message.addRegionsBuilder()
                        .setX(region.x())
                        .setY(region.y())
                        .addAllTerms(encode(region.model())));
        return message.build();
    }

    static FittedSurvey decode(SurveyFit message) {
        return new FittedSurvey(
                decode(message.getReadings()),
                decode(message.getTermsList()),
                message.getRegionsList().stream()
                        .map(region ->
                                new FittedSurvey.Region(region.getX(), region.getY(), decode(region.getTermsList())))
                        .toList(),
                Doubles.array(message.getSpikesList()));
    }

    private static List<SurveyFit.Term> encode(Model model) {
        return model.terms().stream()
                .map(term -> SurveyFit.Term.newBuilder()
                        .setKind(term.kind().name())
                        .setIndex(term.index())
                        .setVariance(term.variance())
                        .setLength(term.length())
                        .setStretch(term.stretch())
                        .setDip(term.dip())
                        .build())
                .toList();
    }

    private static Model decode(List<SurveyFit.Term> terms) {
        return new Model(terms.stream()
                .map(term -> new Term(
                        Term.Kind.valueOf(term.getKind()),
                        term.getIndex(),
                        term.getVariance(),
                        term.getLength(),
                        term.getStretch(),
                        term.getDip()))
                .toList());
    }

    static SurveyField encode(SurveyResult result) {
        return SurveyField.newBuilder()
                .setFit(encode(result.fitted()))
                .addAllValues(Doubles.list(result.values()))
                .addAllDeviations(Doubles.list(result.deviations()))
                .addAllShift(Doubles.list(result.shift()))
                .setSummary(SolutionMessages.encode(result.summary()))
                .setBudget(BudgetMessages.encode(result.budget()))
                .build();
    }

    static SurveyResult decode(SurveyField message) {
        return new SurveyResult(
                decode(message.getFit()),
                Doubles.array(message.getValuesList()),
                Doubles.array(message.getDeviationsList()),
                Doubles.array(message.getShiftList()),
                SolutionMessages.decode(message.getSummary()),
                BudgetMessages.decode(message.getBudget()));
    }
}
