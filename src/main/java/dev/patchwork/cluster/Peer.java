package dev.patchwork.cluster;

/** A process in the cluster. One started anew at the same address has another {@code uid}. */
record Peer(String host, int port, long uid) {
  @Override
  public String toString() {
    return host + ":" + port;
  }
}
