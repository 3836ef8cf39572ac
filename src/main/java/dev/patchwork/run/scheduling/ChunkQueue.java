package dev.patchwork.run.scheduling;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.model.RunFailure;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Carries what a pool says to the thread that writes. The coordinators' credit bounds it. */
public final class ChunkQueue implements CoordinatorPool.Listener {
  private final BlockingQueue<Supplier<Delivery>> queue = new LinkedBlockingQueue<>();

  public record Delivery(int coordinator, ObservationChunk chunk, long nanos) {}

  /** Part of the pool is gone. */
  public static final class PoolLost extends RuntimeException {
    private static final long serialVersionUID = 1;

    PoolLost(String notice) {
      super(notice);
    }
  }

  @Override
  public void delivered(int coordinator, ObservationChunk chunk) {
    Delivery delivery = new Delivery(coordinator, chunk, System.nanoTime());
    queue.add(() -> delivery);
  }

  @Override
  public void broke(String cause) {
    queue.add(
        () -> {
          throw new RunFailure(cause);
        });
  }

  @Override
  public void lost(String notice) {
    queue.add(
        () -> {
          throw new PoolLost(notice);
        });
  }

  /** The next chunk, if one comes soon. */
  public Optional<Delivery> poll() {
    try {
      return Optional.ofNullable(queue.poll(50, TimeUnit.MILLISECONDS)).map(Supplier::get);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailure("the thread that runs the simulation was interrupted", e);
    }
  }
}
