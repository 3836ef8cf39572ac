package dev.patchwork.cluster;

/** Sends messages to peers. Those to one peer keep their order. */
interface Mail {
  /** The message may wait for company until {@link #flush}, but not for long. */
  void add(Peer to, Message message);

  void flush(Peer to);

  default void send(Peer to, Message message) {
    add(to, message);
    flush(to);
  }
}
