package io.farside.events;

import io.farside.events.v1.Budget.Share;
import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.engine.Budget;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A result's budget, and what is believed of a stream's constants, as Protobuf. */
final class BudgetMessages {
    private BudgetMessages() {}

    static io.farside.events.v1.Budget encode(Budget budget) {
        var message = io.farside.events.v1.Budget.newBuilder()
                .addAllExact(budget.exact())
                .addAllShares(encode(budget.shares()))
                .addAllFluxShares(encode(budget.fluxShares()));
        for (Budget.Known known : budget.constants()) {
            message.addConstantsBuilder()
                    .setName(known.name())
                    .setValue(known.value())
                    .setSd(known.sd())
                    .setRefined(known.refined())
                    .addAllConfounded(known.confounded());
        }
        budget.typical().ifPresent(message::setTypical);
        return message.build();
    }

    private static List<Share> encode(List<Budget.Share> shares) {
        return shares.stream()
                .map(share -> Share.newBuilder()
                        .setSource(share.source())
                        .setUncertainty(share.uncertainty())
                        .setAdvice(share.advice())
                        .build())
                .toList();
    }

    static Budget decode(io.farside.events.v1.Budget message) {
        return new Budget(
                message.getConstantsList().stream()
                        .map(known -> new Budget.Known(
                                known.getName(),
                                known.getValue(),
                                known.getSd(),
                                known.getRefined(),
                                List.copyOf(known.getConfoundedList())))
                        .toList(),
                decode(message.getSharesList()),
                decode(message.getFluxSharesList()),
                List.copyOf(message.getExactList()),
                message.hasTypical() ? Optional.of(message.getTypical()) : Optional.empty());
    }

    private static List<Budget.Share> decode(List<Share> shares) {
        return shares.stream()
                .map(share -> new Budget.Share(share.getSource(), share.getUncertainty(), share.getAdvice()))
                .toList();
    }

    static io.farside.events.v1.Belief encode(Belief belief) {
        var message = io.farside.events.v1.Belief.newBuilder().addAllPull(Doubles.list(belief.pull()));
        Arrays.stream(belief.information()).forEach(row -> message.addAllInformation(Doubles.list(row)));
        return message.build();
    }

    static Belief decode(io.farside.events.v1.Belief message) {
        int size = message.getPullCount();
        double[][] information = new double[size][];
        Arrays.setAll(
                information, row -> Doubles.array(message.getInformationList().subList(row * size, (row + 1) * size)));
        return new Belief(information, Doubles.array(message.getPullList()));
    }
}
