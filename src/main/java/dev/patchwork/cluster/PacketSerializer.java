package dev.patchwork.cluster;

import akka.serialization.JSerializer;

/** Turns packets into bytes for Artery, which finds it through cluster.conf. */
final class PacketSerializer extends JSerializer {
  private static final MessageCodec<Packet> CODEC = new MessageCodec<>(Packet.class);

  @Override
  public int identifier() {
    return 0x50574b;
  }

  @Override
  public boolean includeManifest() {
    return false;
  }

  @Override
  public byte[] toBinary(Object packet) {
    return CODEC.encode((Packet) packet);
  }

  @Override
  public Object fromBinaryJava(byte[] bytes, Class<?> manifest) {
    return CODEC.decode(bytes);
  }
}
