package dev.patchwork.cluster;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.Trials;

/** Runs whole replicates, with the pool that a local run would have. */
final class ReplicateTask implements WorkerTask {
  private final int pool;
  private final CoordinatorPool local;

  ReplicateTask(int pool, Trials trials, MessageSender mail, Peer driver) {
    this.pool = pool;
    local =
        CoordinatorPoolFactory.local(
            trials,
            new CoordinatorPool.Listener() {
              @Override
              public void delivered(int coordinator, ObservationChunk chunk) {
                mail.send(driver, new ClusterMessage.Delivered(pool, coordinator, chunk));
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
    return new ClusterMessage.Ready(pool, local.coordinators().size(), local.actors());
  }

  @Override
  public void accept(ClusterMessage.Internal message) {
    if (message instanceof ClusterMessage.ToCoordinator addressed) {
      local.coordinators().get(addressed.coordinator()).accept(addressed.command());
    }
  }

  @Override
  public void close() {
    local.close();
  }
}
