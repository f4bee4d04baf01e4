package io.farside.solver;

import io.farside.solver.internal.sideways.WholeLog;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import java.util.List;
import java.util.Map;

/**
 * Recovers a hidden surface's temperature and heat flux from sensors inside the body, where u_t = D u_xx − M (u −
 * ambient). Immutable, thread-safe and deterministic.
 */
public final class SidewaysHeat {
    /** Its one input is a log, where the problems of {@link Settings#problems} take fields. */
    public static final ProblemInfo PROBLEM = RigOptions.PROBLEM;

    private final Rig rig;

    private SidewaysHeat(Rig rig) {
        this.rig = rig;
    }

    /**
     * Checks the options.
     *
     * @param options those of {@link #PROBLEM} as text, with the sensors joined by commas: "sensor" to "TC1@5mm,TC2@9mm"
     * @throws InvalidInputException naming the option that is unknown, missing or wrong
     */
    public static SidewaysHeat parse(Map<String, String> options) {
        return new SidewaysHeat(RigOptions.parse(options));
    }

    /** Their names, shallowest first, which is the order of {@link Readings#values}. */
    public List<String> sensors() {
        return rig.sensors();
    }

    /**
     * Gives the surface at every time of the readings, gaps included. The cost is linear in their number.
     *
     * @throws InvalidInputException if a sensor has too few readings
     */
    public SurfaceHistory solve(Readings readings) {
        return WholeLog.solve(rig, readings);
    }
}
