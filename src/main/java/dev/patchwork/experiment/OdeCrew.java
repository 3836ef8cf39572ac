package dev.patchwork.experiment;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.ode.OdeSolver;
import dev.patchwork.dynamics.random.RandomStreams;
import dev.patchwork.engine.ActorSupport;
import dev.patchwork.engine.ObservationChunk;
import dev.patchwork.engine.ReplicateBatch;
import dev.patchwork.engine.Runner;
import dev.patchwork.engine.RunnerPool;
import dev.patchwork.engine.SamplingTimes;
import dev.patchwork.engine.Workload;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runners for ode. One coupled system has no windows to coordinate, so each is a plain thread. */
final class OdeCrew implements RunnerPool {
  private static final int PIECE_ROWS = 100_000;
  private static final long PIECE_NANOS = 100_000_000;

  private final Trials trials;
  private final List<Runner> runners;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  OdeCrew(Trials trials, int size, Listener listener) {
    this.trials = trials;
    runners =
        IntStream.range(0, size)
            .<Runner>mapToObj(i -> new Integrator(chunk -> listener.delivered(i, chunk)))
            .toList();
  }

  @Override
  public List<Runner> runners() {
    return runners;
  }

  @Override
  public int actors() {
    return 0;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private final class Integrator implements Runner, OdeSolver.Observer {
    private final Consumer<ObservationChunk> deliver;
    private final Semaphore credit = new Semaphore(0);
    private List<Observation> observations = new ArrayList<>();
    private long rowsHeld;
    private long delivered;
    private TrialSetup setup = trials.trial(0).setup();
    private SamplingTimes sampling = trials.sampling(0, 0);
    private double sampled;

    Integrator(Consumer<ObservationChunk> deliver) {
      this.deliver = deliver;
    }

    @Override
    public void assign(ReplicateBatch batch) {
      credit.drainPermits();
      credit.release(CREDIT);
      threads.execute(() -> integrate(batch));
    }

    @Override
    public void proceed() {
      credit.release();
    }

    /** The integrator's state is not saved: an interrupted replicate starts again. */
    @Override
    public void save() {}

    private void integrate(ReplicateBatch batch) {
      try {
        setup = trials.setup(batch.trial());
        flush(0, false);
        for (long replicate = batch.first();
            replicate < batch.first() + batch.count();
            replicate++) {
          sampling = trials.sampling(batch.trial(), replicate);
          sampled = -1;
          OdeSolver.End end =
              OdeSolver.run(
                  setup,
                  Workload.Trial.mutantPatch(
                      setup, RandomStreams.derive(trials.key(batch.trial()), replicate)),
                  this);
          boolean seen = end.time() == sampled;
          observe(
              end.time(),
              end.states(),
              !(seen && sampling.isSample(sampled)),
              sampling.lastFrame() && !(seen && sampling.isFrame(sampled)));
          for (String text : end.warnings()) {
            // One topic for the sentences that differ only in their numbers.
            observations.add(
                new Observation.Warned(
                    new RunWarning(text.replaceAll("(?<!\\w)-?[0-9][0-9.e+-]*", ""), 0, text)));
          }
          observations.add(new Observation.Ended(end.outcome(), end.time(), 0));
        }
      } catch (RuntimeException | VirtualMachineError | LinkageError e) {
        observations.add(new Observation.Failed(ActorSupport.explain(e)));
      }
      flush(0, true);
    }

    @Override
    public double next() {
      return sampled < 0
          ? 0
          : (sampled < sampling.until() ? sampling.after(sampled) : Double.POSITIVE_INFINITY);
    }

    @Override
    public void at(double time, double[] states) {
      sampled = time;
      observe(time, states, sampling.isSample(time), sampling.isFrame(time));
    }

    @Override
    public boolean proceed(double time) {
      if (System.nanoTime() - delivered > PIECE_NANOS) {
        flush(time, false);
      }
      return !Thread.currentThread().isInterrupted();
    }

    private void observe(double time, double[] states, boolean sample, boolean frame) {
      int columns = setup.scenario().columns().size();
      double[] rows = new double[setup.scenario().space().patches() * columns];
      double[] totals = new double[columns];
      for (int patch = 0; patch < setup.scenario().space().patches(); patch++) {
        setup.columns(states, patch * setup.patchModel().width(), rows, patch * columns);
        for (int column = 0; column < columns; column++) {
          totals[column] += rows[patch * columns + column];
        }
      }
      setup.total(totals);
      if (sample) {
        observations.add(new Observation.Sample(time, totals));
      }
      if (frame) {
        observations.add(new Observation.Frame(time, rows));
      }
      rowsHeld += 10 + (frame ? rows.length : 0);
      if (rowsHeld > PIECE_ROWS) {
        flush(time, false);
      }
    }

    private void flush(double time, boolean last) {
      ObservationChunk chunk = new ObservationChunk(observations, time, 0, last);
      observations = new ArrayList<>();
      rowsHeld = 0;
      delivered = System.nanoTime();
      try {
        credit.acquire();
        deliver.accept(chunk);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
