package io.farside.events;

import io.farside.events.v1.Scene.Axis;
import io.farside.solver.Layout;
import io.farside.solver.internal.problem.BackwardHeat;
import io.farside.solver.internal.problem.Cauchy;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.problem.Wave;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.stage.Scene;

/** A scene's problem, box and layouts as Protobuf. */
final class SceneMessages {
    private SceneMessages() {}

    static io.farside.events.v1.Scene encode(Scene scene) {
        var message = io.farside.events.v1.Scene.newBuilder()
                .setSamples(encode(scene.samples()))
                .setScale(scene.scale());
        if (!scene.result().equals(scene.samples())) {
            message.setResult(encode(scene.result()));
        }
        for (BoxAxis axis : scene.box().axes()) {
            message.addBoxBuilder()
                    .setSamples(encode(axis.samples()))
                    .setLow(encode(axis.low()))
                    .setHigh(encode(axis.high()))
                    .setNodes(axis.nodes());
        }
        if (scene.problem() instanceof BackwardHeat heat) {
            message.getBackwardHeatBuilder()
                    .setDiffusivity(heat.diffusivity())
                    .setTime(heat.time())
                    .setGamma(heat.gamma());
        } else if (scene.problem() instanceof Wave wave) {
            message.getWaveBuilder().setSpeed(wave.speed()).setTime(wave.time());
        } else {
            Cauchy cauchy = (Cauchy) scene.problem();
            message.getCauchyBuilder()
                    .setDepth(cauchy.depth())
                    .setDecaying(cauchy.decaying())
                    .setSeeksValue(cauchy.seeksValue());
        }
        return message.build();
    }

    static io.farside.events.v1.Scene.Layout encode(Layout layout) {
        var message = io.farside.events.v1.Scene.Layout.newBuilder();
        if (layout instanceof Layout.Grid grid) {
            grid.axes().forEach(axis -> message.addAxes(encode(axis)));
        } else {
            message.setDimensions(layout.dimensions())
                    .addAllCoordinates(Doubles.list(((Layout.Points) layout).coordinates()));
        }
        return message.build();
    }

    private static Axis encode(Layout.Axis axis) {
        return Axis.newBuilder()
                .setCount(axis.count())
                .setSpacing(axis.spacing())
                .setOrigin(axis.origin())
                .build();
    }

    private static io.farside.events.v1.Scene.Edge encode(Edge edge) {
        return io.farside.events.v1.Scene.Edge.newBuilder()
                .setKind(
                        io.farside.events.v1.Scene.Edge.Kind.valueOf(edge.kind().name()))
                .setValue(edge.value())
                .build();
    }

    static Scene decode(io.farside.events.v1.Scene message) {
        Box box = new Box(message.getBoxList().stream()
                .map(axis -> new BoxAxis(
                        axis.getSamples().getCount(),
                        axis.getSamples().getSpacing(),
                        axis.getSamples().getOrigin(),
                        decode(axis.getLow()),
                        decode(axis.getHigh()),
                        axis.getNodes()))
                .toList());
        Layout samples = decode(message.getSamples());
        Layout result = message.hasResult() ? decode(message.getResult()) : samples;
        return new Scene(problem(message), box, samples, result, message.getScale());
    }

    static Layout decode(io.farside.events.v1.Scene.Layout message) {
        if (message.getAxesCount() == 0) {
            return new Layout.Points(message.getDimensions(), Doubles.array(message.getCoordinatesList()));
        }
        return new Layout.Grid(message.getAxesList().stream()
                .map(axis -> new Layout.Axis(axis.getCount(), axis.getSpacing(), axis.getOrigin()))
                .toList());
    }

    private static Edge decode(io.farside.events.v1.Scene.Edge message) {
        return new Edge(Edge.Kind.valueOf(message.getKind().name()), message.getValue());
    }

    private static Problem problem(io.farside.events.v1.Scene message) {
        var heat = message.getBackwardHeat();
        var wave = message.getWave();
        var cauchy = message.getCauchy();
        return switch (message.getProblemCase()) {
            case BACKWARD_HEAT -> new BackwardHeat(heat.getDiffusivity(), heat.getTime(), heat.getGamma());
            case WAVE -> new Wave(wave.getSpeed(), wave.getTime());
            case CAUCHY -> new Cauchy(cauchy.getDepth(), cauchy.getDecaying(), cauchy.getSeeksValue());
            case PROBLEM_NOT_SET ->
                throw new IllegalArgumentException("The scene has no problem that this release knows.");
        };
    }
}
