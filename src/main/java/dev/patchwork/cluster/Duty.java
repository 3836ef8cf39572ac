package dev.patchwork.cluster;

/** A worker's part in one crew. */
interface Duty {
  /** What to tell the driver once messages are handed to this duty. */
  Message.Ready ready();

  void accept(Message.Internal message);

  void close();
}
