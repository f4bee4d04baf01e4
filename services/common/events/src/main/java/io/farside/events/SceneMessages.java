package io.farside.events;

import com.google.protobuf.ByteString;
import io.farside.events.v1.Scene.Axis;
import io.farside.solver.Layout;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.mask.MaskedSpectrum;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.problem.BackwardHeat;
import io.farside.solver.internal.modal.problem.Cauchy;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Wall;
import io.farside.solver.internal.modal.problem.Wave;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A scene's problem, box and layouts as Protobuf. */
final class SceneMessages {

    private SceneMessages() {}

    static io.farside.events.v1.Scene encode(Scene scene) {
        var message = io.farside.events.v1.Scene.newBuilder().setScale(scene.scale());
        if (scene.spectrum() instanceof MaskedSpectrum shape) {
            message.getShapeBuilder()
                    .setId(shape.id())
                    .setInside(ByteString.copyFrom(shape.inside().toByteArray()))
                    .addAllWavenumbers(Doubles.list(shape.wavenumbers()));
        } else {
            message.setSamples(encode(scene.samples()));
        }
        new TreeMap<>(scene.vacant())
                .forEach((input, places) -> message.putVacant(input, ByteString.copyFrom(places.toByteArray())));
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
            var wall = message.getCauchyBuilder()
                    .setOuterRadius(cauchy.wall().outerRadius())
                    .setDecaying(cauchy.decaying())
                    .setCooling(cauchy.cooling())
                    .setInputScale(cauchy.inputScale())
                    .setOutputScale(cauchy.outputScale());
            cauchy.wall()
                    .layers()
                    .forEach(layer -> wall.addLayersBuilder()
                            .setThickness(layer.thickness())
                            .setConductivity(layer.conductivity()));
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
                .setCooling(edge.cooling())
                .build();
    }

    static Scene decode(io.farside.events.v1.Scene message, ShapeStore shapes) {
        Box box = new Box(message.getBoxList().stream()
                .map(axis -> new BoxAxis(
                        axis.getSamples().getCount(),
                        axis.getSamples().getSpacing(),
                        axis.getSamples().getOrigin(),
                        decode(axis.getLow()),
                        decode(axis.getHigh()),
                        axis.getNodes()))
                .toList());
        var shape = message.getShape();
        Spectrum spectrum = message.hasShape()
                ? MaskedSpectrum.stored(
                        shape.getId(),
                        box,
                        BitSet.valueOf(shape.getInside().toByteArray()),
                        Doubles.array(shape.getWavenumbersList()),
                        shapes)
                : box;
        Layout samples = message.hasShape() ? spectrum.samples() : decode(message.getSamples());
        Layout result = message.hasResult() ? decode(message.getResult()) : samples;
        Map<String, BitSet> vacant = new HashMap<>();
        message.getVacantMap().forEach((input, places) -> vacant.put(input, BitSet.valueOf(places.toByteArray())));
        return new Scene(problem(message), spectrum, samples, result, message.getScale(), vacant);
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
        return new Edge(Edge.Kind.valueOf(message.getKind().name()), message.getValue(), message.getCooling());
    }

    private static Problem problem(io.farside.events.v1.Scene message) {
        var heat = message.getBackwardHeat();
        var wave = message.getWave();
        var cauchy = message.getCauchy();
        return switch (message.getProblemCase()) {
            case BACKWARD_HEAT -> new BackwardHeat(heat.getDiffusivity(), heat.getTime(), heat.getGamma());
            case WAVE -> new Wave(wave.getSpeed(), wave.getTime());
            case CAUCHY ->
                new Cauchy(
                        new Wall(
                                cauchy.getLayersList().stream()
                                        .map(layer -> new Wall.Layer(layer.getThickness(), layer.getConductivity()))
                                        .toList(),
                                cauchy.getOuterRadius()),
                        cauchy.getDecaying(),
                        cauchy.getCooling(),
                        cauchy.getInputScale(),
                        cauchy.getOutputScale());
            case PROBLEM_NOT_SET ->
                throw new IllegalArgumentException("The scene has no problem that this release knows.");
        };
    }
}
