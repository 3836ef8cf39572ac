package dev.patchwork.actors;

import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.ExecutorServiceConfigurator;
import akka.dispatch.ExecutorServiceFactory;
import com.typesafe.config.Config;
import java.util.concurrent.ThreadFactory;

/** Lets {@code application.conf} name the {@link ComputePool} as a dispatcher's executor. */
public final class ComputeExecutor extends ExecutorServiceConfigurator {
  private final int threads;
  private final int actorsPerThread;

  public ComputeExecutor(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    threads = config.getInt("threads");
    actorsPerThread = config.getInt("actors-per-thread");
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory factory) {
    return () -> new ComputePool(threads, actorsPerThread, factory);
  }
}
