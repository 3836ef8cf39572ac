package dev.patchwork.cluster;

/** A worker's part in one pool. */
interface WorkerTask {
  /** What to tell the driver once messages are handed to this task. */
  ClusterMessage.Ready ready();

  void accept(ClusterMessage.Internal message);

  void close();
}
