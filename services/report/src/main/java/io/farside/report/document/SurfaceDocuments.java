package io.farside.report.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.farside.events.v1.StreamDefinition;
import io.farside.events.v1.SurfaceRevision;
import io.farside.formats.log.HistoryCsv;
import io.farside.report.probe.HistoryTimes;
import io.farside.report.store.SurfacePoint;
import io.farside.solver.internal.engine.HistoryResult;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A hidden surface's results and history, as JSON's kinds of value and as CSV. */
public final class SurfaceDocuments {
    /** The key that only a history has. */
    public static final String ESTIMATE = "estimate";

    private SurfaceDocuments() {}

    static void describe(ObjectNode document, HistoryResult history, SurfaceRevision revision) {
        document.putNull(ESTIMATE).put("delay", revision.getDelay()).putNull("revised");
        history.running().ifPresent(last -> {
            SurfacePoint point = SurfacePoint.of(revision, last);
            ObjectNode estimate = document.putObject(ESTIMATE)
                    .put("time", HistoryTimes.spell(point.time()))
                    .put("value", point.value())
                    .put("sd", point.sd());
            if (!Double.isNaN(point.flux())) {
                estimate.put("flux", point.flux()).put("fluxSd", point.fluxSd());
            }
        });
        if (revision.getTimesCount() > 0) {
            document.putObject("revised")
                    .put("from", HistoryTimes.spell(revision.getTimes(0)))
                    .put("points", revision.getTimesCount())
                    .put("to", HistoryTimes.spell(revision.getUntil()));
        }
    }

    /** One list for each quantity, as charts take them. Times are in seconds since 1970. */
    public static Map<String, Object> columns(StreamDefinition stream, List<SurfacePoint> points) {
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put(
                "time",
                column(points, point -> HistoryTimes.seconds(point.time()).doubleValue()));
        columns.put("value", column(points, SurfacePoint::value));
        columns.put("sd", column(points, SurfacePoint::sd));
        if (hasFlux(stream)) {
            columns.put("flux", column(points, SurfacePoint::flux));
            columns.put("fluxSd", column(points, SurfacePoint::fluxSd));
        }
        return columns;
    }

    /** A point from before the stream was given a conductivity has a null flux. */
    private static List<@Nullable Double> column(List<SurfacePoint> points, ToDoubleFunction<SurfacePoint> quantity) {
        List<@Nullable Double> column = new ArrayList<>();
        for (SurfacePoint point : points) {
            double value = quantity.applyAsDouble(point);
            column.add(Double.isNaN(value) ? null : value);
        }
        return column;
    }

    public static Response csv(StreamDefinition stream, Iterable<SurfacePoint> points) {
        boolean withFlux = hasFlux(stream);
        StreamingOutput body = out -> {
            HistoryCsv csv = new HistoryCsv(out, withFlux);
            for (SurfacePoint point : points) {
                double[] cells = {point.value(), point.sd(), point.flux(), point.fluxSd()};
                csv.row(HistoryTimes.spell(point.time()), Arrays.copyOf(cells, withFlux ? 4 : 2));
            }
            csv.flush();
        };
        return Response.ok(body, "text/csv;charset=UTF-8").build();
    }

    private static boolean hasFlux(StreamDefinition stream) {
        return stream.containsOptions("conductivity");
    }
}
