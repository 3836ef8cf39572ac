package dev.patchwork.dynamics.lanes;

import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.model.EngineSettings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A model's lane kernel. It is compiled beside the run, once that has shown itself to be long. */
public final class LaneProgram {
  /** Compiling and warming up would cost a shorter run more than they gain. */
  private static final long WORTH_COMPILING_NANOS = 200_000_000;

  private static final int FEWEST_LANES = 4;
  private static final int CACHED = 32;
  private static final AtomicLong SCALAR_NANOS = new AtomicLong();

  /** By source, which the points of a sweep share. */
  private static final Map<String, Compilation> COMPILATIONS = new LinkedHashMap<>();

  private final KernelModel model;
  private final boolean forced;
  private @Nullable Compilation compilation;

  /** The model's, and then its largest count. */
  final double[] constants;

  private record Compilation(String source, CompletableFuture<Boolean> done) {}

  private LaneProgram(KernelModel model) {
    this.model = model;
    forced = choice(model) == EngineSettings.Lanes.ON;
    constants = Arrays.copyOf(model.constants, model.constants.length + 1);
    constants[model.constants.length] = model.maxCount();
    model
        .setup
        .pointModel()
        .values()
        .follow(() -> System.arraycopy(model.constants, 0, constants, 0, model.constants.length));
  }

  /** Empty if the model or the settings rule lanes out. What Java allows shows later. */
  public static Optional<LaneProgram> of(KernelModel model) {
    return modelObstacle(model).isEmpty() ? Optional.of(new LaneProgram(model)) : Optional.empty();
  }

  /** Whether lanes run these things, such as "patches", and if not, why. */
  public static String describe(KernelModel model, String things) {
    boolean forced = choice(model) == EngineSettings.Lanes.ON;
    return modelObstacle(model)
        .or(() -> javaObstacle(forced))
        .map(LaneProgram::scalar)
        .orElseGet(
            () ->
                "vector lanes, with "
                    + VectorModule.WIDTH
                    + " "
                    + things
                    + " side by side"
                    + (forced ? "" : " if the run is long enough and that proves faster"));
  }

  public static String scalar(String reason) {
    return "scalar, as " + reason;
  }

  private static EngineSettings.Lanes choice(KernelModel model) {
    return model.setup.execution().engine().lanes();
  }

  private static Optional<String> modelObstacle(KernelModel model) {
    if (choice(model) == EngineSettings.Lanes.OFF) {
      return Optional.of("engine.lanes is off");
    }
    if (model.leaps()) {
      return Optional.of("leaps have no vector lanes");
    }
    if (model.channels.isEmpty()) {
      return Optional.of("there are no reactions");
    }
    if (model.timed != null) {
      return Optional.of("a rate reads the time");
    }
    if (model.setup.model().space().patches() == 1
        && (model.setup.model().hasDraws()
            || model.setup.model().forcing().environment().isPresent())) {
      return Optional.of("the replicates differ in their draws or environment");
    }
    if (model.rejects()) {
      return Optional.of("vector lanes need run.algorithm = direct");
    }
    return model.isSmall()
        ? Optional.empty()
        : Optional.of("the model is too large for vector lanes");
  }

  private static Optional<String> javaObstacle(boolean forced) {
    String mode = System.getProperty("java.vm.info", "");
    if (!forced && (mode.contains("emulated-client") || mode.contains("interpreted"))) {
      return Optional.of("vector lanes need Java's optimising compiler, which is off");
    }
    if (VectorModule.WIDTH == 0) {
      return Optional.of("Java's module " + VectorModule.NAME + " is not available");
    }
    return forced || VectorModule.WIDTH >= FEWEST_LANES
        ? Optional.empty()
        : Optional.of("this processor's vectors are too narrow to pay");
  }

  /** Whether lanes are to run however slow they are. */
  public boolean forced() {
    return forced;
  }

  /** A kernel for one thread, or null while there is none. The caller has just run scalar code. */
  @Nullable LaneKernel kernel(long scalarNanos) {
    if (!forced && SCALAR_NANOS.addAndGet(scalarNanos) < WORTH_COMPILING_NANOS) {
      return null;
    }
    Compilation compiled = compilation();
    if (forced ? !compiled.done().join() : !compiled.done().getNow(false)) {
      return null;
    }
    LaneKernel kernel = JavaSource.instantiate(LaneKernel.class, compiled.source());
    kernel.bind(constants);
    return kernel;
  }

  public PathTimer timer() {
    return new PathTimer(forced);
  }

  private synchronized Compilation compilation() {
    if (compilation == null) {
      compilation = shared(LaneKernelWriter.members(model), forced);
    }
    return compilation;
  }

  private static synchronized Compilation shared(String source, boolean forced) {
    if (COMPILATIONS.size() > CACHED) {
      COMPILATIONS.remove(COMPILATIONS.keySet().iterator().next());
    }
    return COMPILATIONS.computeIfAbsent(
        forced + source,
        unused ->
            new Compilation(source, CompletableFuture.supplyAsync(() -> compile(source, forced))));
  }

  private static boolean compile(String source, boolean forced) {
    if (javaObstacle(forced).isPresent()) {
      return false;
    }
    try {
      LaneKernel kernel = JavaSource.instantiate(LaneKernel.class, source);
      if (!forced) {
        LaneWarmUp.run(kernel);
      }
      return true;
    } catch (IllegalStateException | LinkageError e) {
      if (forced) {
        throw e;
      }
      // A later Java may have changed the API.
      return false;
    }
  }
}
