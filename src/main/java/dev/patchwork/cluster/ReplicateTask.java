package dev.patchwork.cluster;

import dev.patchwork.engine.ObservationChunk;
import dev.patchwork.engine.RunnerPool;
import dev.patchwork.experiment.RunnerPoolFactory;
import dev.patchwork.experiment.Trials;

/** Runs whole replicates, with the pool that a local run would have. */
final class ReplicateTask implements WorkerTask {
  private final int pool;
  private final RunnerPool local;

  ReplicateTask(int pool, Trials trials, MessageSender mail, Peer driver) {
    this.pool = pool;
    local =
        RunnerPoolFactory.local(
            trials,
            new RunnerPool.Listener() {
              @Override
              public void delivered(int runner, ObservationChunk chunk) {
                mail.send(driver, new ClusterMessage.Delivered(pool, runner, chunk));
              }

              @Override
              public void broke(String cause) {
                mail.send(driver, new ClusterMessage.Broke(pool, cause));
              }

              @Override
              public void lost(String notice) {
                broke(notice);
              }
            });
  }

  @Override
  public ClusterMessage.Ready ready() {
    return new ClusterMessage.Ready(pool, local.runners().size(), local.actors());
  }

  @Override
  public void accept(ClusterMessage.Internal message) {
    if (message instanceof ClusterMessage.Assign assign) {
      local.runners().get(assign.runner()).assign(assign.batch());
    } else if (message instanceof ClusterMessage.Proceed proceed) {
      local.runners().get(proceed.runner()).proceed();
    } else if (message instanceof ClusterMessage.Save save) {
      local.runners().get(save.runner()).save();
    }
  }

  @Override
  public void close() {
    local.close();
  }
}
