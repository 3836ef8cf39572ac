package dev.patchwork.actors;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run the engine's actors. Windows can be under a millisecond long, so an idle
 * thread spins briefly before it sleeps. An actor has a home thread, whose cache holds its patches,
 * and another thread takes it over only for want of work.
 */
final class ComputePool extends AbstractExecutorService {
  private static final long STEAL_AFTER_NANOS = 20_000;
  private static final long SLEEP_AFTER_NANOS = 300_000;

  private final List<Worker> workers = new ArrayList<>();
  private final Map<Runnable, Worker> homes = new ConcurrentHashMap<>();
  private final AtomicInteger housed = new AtomicInteger();
  private final CountDownLatch running;
  private final long spinNanos;

  /** Actors that start in turn are neighbours, whose messages should stay on one core. */
  private final int actorsPerThread;

  private volatile boolean stopped;

  private final class Worker implements Runnable {
    final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    final Thread thread;
    volatile boolean asleep;

    Worker(ThreadFactory factory) {
      thread = factory.newThread(this);
    }

    @Override
    public void run() {
      try {
        for (Runnable task = next(); task != null; task = next()) {
          try {
            task.run();
          } catch (VirtualMachineError | LinkageError e) {
            // Akka's handler stops the system, for which this thread is still needed.
            thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
          }
        }
      } finally {
        running.countDown();
      }
    }

    private @Nullable Runnable next() {
      Runnable task = tasks.poll();
      long idleSince = task == null ? System.nanoTime() : 0;
      while (task == null && !stopped) {
        long idle = System.nanoTime() - idleSince;
        if (idle < spinNanos) {
          Thread.onSpinWait();
          task = idle < STEAL_AFTER_NANOS ? tasks.poll() : any();
        } else {
          // Looks once more after saying so, or a task added just now would wake nobody.
          asleep = true;
          task = any();
          if (task == null) {
            LockSupport.park();
          }
          asleep = false;
        }
      }
      return task;
    }

    private @Nullable Runnable any() {
      Runnable task = tasks.poll();
      for (int i = 0; task == null && i < workers.size(); i++) {
        task = workers.get(i).tasks.poll();
      }
      return task;
    }
  }

  ComputePool(int threads, int actorsPerThread, ThreadFactory factory) {
    this.actorsPerThread = actorsPerThread;
    // With more threads than cores, a spinning thread would keep a working one waiting.
    spinNanos = threads <= Runtime.getRuntime().availableProcessors() ? SLEEP_AFTER_NANOS : 0;
    running = new CountDownLatch(threads);
    for (int i = 0; i < threads; i++) {
      workers.add(new Worker(factory));
    }
    workers.forEach(worker -> worker.thread.start());
  }

  /** A task is an actor's mailbox, the same object each time. */
  @Override
  public void execute(Runnable task) {
    Worker home = homes.get(task);
    if (home == null) {
      home = workers.get(housed.getAndIncrement() / actorsPerThread % workers.size());
      homes.put(task, home);
    }
    home.tasks.add(task);
    Worker woken = home;
    for (int i = 0; !woken.asleep && i < workers.size(); i++) {
      woken = workers.get(i);
    }
    if (woken.asleep) {
      woken.asleep = false;
      LockSupport.unpark(woken.thread);
    }
  }

  @Override
  public void shutdown() {
    stopped = true;
    workers.forEach(worker -> LockSupport.unpark(worker.thread));
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return stopped;
  }

  @Override
  public boolean isTerminated() {
    return running.getCount() == 0;
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return running.await(timeout, unit);
  }
}
