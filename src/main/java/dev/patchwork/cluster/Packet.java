package dev.patchwork.cluster;

/**
 * All that Patchwork hands to Artery: the next bytes of a {@link ReliableLink}.
 *
 * @param to the receiver's uid
 * @param number how many packets with data went before it
 * @param received how many have come the other way
 * @param data empty in a bare acknowledgement
 */
record Packet(Peer from, long to, long number, long received, byte[] data) {}
