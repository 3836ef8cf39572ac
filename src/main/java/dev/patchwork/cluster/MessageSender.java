package dev.patchwork.cluster;

/** Sends messages to peers. Those to one peer keep their order. */
interface MessageSender {
  /** The message may wait for company until {@link #flush}, but not for long. */
  void add(Peer to, ClusterMessage message);

  void flush(Peer to);

  default void send(Peer to, ClusterMessage message) {
    add(to, message);
    flush(to);
  }
}
