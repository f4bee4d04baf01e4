package io.farside.solver.internal.numeric;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Chooses the kernel, once. The vector one needs the farside-vector jar and Java's incubating Vector API. With
 * {@code --add-modules} Java prints a warning at every start and starts more slowly, so the launcher only lets us add the
 * module when large work first comes.
 */
public final class Kernels {
    public static final Kernel SCALAR = new ScalarKernel();

    /** A smaller frame is done before the vector kernel would have been compiled. */
    private static final int FEWEST_FOR_VECTORS = 40_000;

    private static final String MODULE = "jdk.incubator.vector";

    /** The kernel for large work, and why it is not the vector one, or else nothing. */
    public record Choice(Kernel kernel, String obstacle) {}

    private static final class Lazy {
        static final Choice CHOICE = choose();
    }

    private Kernels() {}

    public static Choice choice() {
        return Lazy.CHOICE;
    }

    /** The same size always gets the same kernel, so that results do not depend on what ran before. */
    public static Kernel forSamples(int samples) {
        return samples < FEWEST_FOR_VECTORS ? SCALAR : choice().kernel();
    }

    private static Choice choose() {
        if ("scalar".equals(System.getProperty("farside.kernel"))) {
            return new Choice(SCALAR, "farside.kernel is scalar");
        }
        try {
            // Without either of these, vectors are emulated, a hundred times more slowly.
            HotSpotDiagnosticMXBean java = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            if (!java.getVMOption("TieredStopAtLevel").getValue().equals("4")
                    || System.getProperty("java.vm.info", "").contains("interpreted")) {
                return new Choice(SCALAR, "the optimising compiler is off");
            }
            if (!Boolean.parseBoolean(java.getVMOption("UseFMA").getValue())) {
                return new Choice(SCALAR, "the processor has no fused multiply-add");
            }
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return new Choice(
                    Class.forName("io.farside.vector.VectorKernel")
                            .asSubclass(Kernel.class)
                            .getConstructor()
                            .newInstance(),
                    "");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return new Choice(SCALAR, "the vector kernel could not be loaded: " + e);
        }
    }
}
