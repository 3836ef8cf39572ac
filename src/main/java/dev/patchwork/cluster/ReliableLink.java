package dev.patchwork.cluster;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Carries messages of any size to and from one peer, in order and exactly once. Artery drops what
 * exceeds a frame or its queue, and whatever is under way when a connection breaks. So messages are
 * joined and cut into numbered packets, a window of which may await acknowledgement, and the window
 * is sent again when acknowledgements stay away. Any thread may call; no call waits for the peer.
 *
 * <p>Akka's reliable delivery is about as fast, but confirms only whole messages, so it repeats all
 * of a large one where this repeats a window. For 300 MB to a receiver that paused for 5 s, it sent
 * 542 and 2,364 MB in two trials, and this link 305 MB in both. docs/cluster.md has the comparison.
 */
final class ReliableLink {
  /** Half of Artery's frame. */
  static final int PACKET_BYTES = 128 << 10;

  static final int WINDOW = 32;
  static final Duration TICK = Duration.ofMillis(100);

  /** How long a message or an acknowledgement waits for a packet that goes anyway. */
  static final int TICKS_TO_LINGER = 5;

  private static final int TICKS_TO_RESEND = 20;
  private static final int PACKETS_PER_ACKNOWLEDGEMENT = WINDOW / 4;

  private final Peer self;
  private final Peer peer;
  private final Consumer<Packet> wire;
  private final Deque<ByteBuffer> waiting = new ArrayDeque<>();
  private final Deque<byte[]> underWay = new ArrayDeque<>();
  private final MessageAssembler reassembly = new MessageAssembler();
  private long waitingBytes;

  /** The waiting bytes that go even if they do not fill a packet. */
  private long dueBytes;

  private long acknowledged;
  private long received;
  private int unanswered;
  private long silentTicks;
  private int lingeredTicks;
  private long sentBytes;
  private boolean closed;

  ReliableLink(Peer self, Peer peer, Consumer<Packet> wire) {
    this.self = self;
    this.peer = peer;
    this.wire = wire;
  }

  /** Queues a message, which may wait for company until the next flush, or a few ticks. */
  synchronized void add(byte[] message) {
    if (!closed) {
      waiting.add(ByteBuffer.allocate(Integer.BYTES).putInt(0, message.length));
      waiting.add(ByteBuffer.wrap(message));
      waitingBytes += Integer.BYTES + message.length;
      pump();
    }
  }

  synchronized void flush() {
    dueBytes = waitingBytes;
    pump();
  }

  /** Takes a packet from the peer, and returns the messages that it completes. */
  synchronized List<byte[]> receive(Packet packet) {
    if (closed) {
      return List.of();
    }
    for (; acknowledged < packet.received(); acknowledged++) {
      underWay.remove();
      silentTicks = 0;
    }
    List<byte[]> messages = List.of();
    if (packet.data().length > 0) {
      unanswered++;
      if (packet.number() == received) {
        received++;
        messages = reassembly.add(packet.data());
      }
    }
    pump();
    if (unanswered >= PACKETS_PER_ACKNOWLEDGEMENT) {
      acknowledge();
    }
    return messages;
  }

  /** Sends what is overdue, and returns for how long the peer has owed an acknowledgement. */
  synchronized Duration tick() {
    if (!underWay.isEmpty() && ++silentTicks % TICKS_TO_RESEND == 0) {
      long number = acknowledged;
      for (byte[] data : underWay) {
        transmit(number++, data);
      }
    }
    if ((waitingBytes > 0 || unanswered > 0) && ++lingeredTicks >= TICKS_TO_LINGER) {
      flush();
      acknowledge();
    }
    return TICK.multipliedBy(silentTicks);
  }

  /** Tells the peer what has arrived, if it does not know yet. */
  synchronized void acknowledge() {
    if (unanswered > 0) {
      transmit(0, new byte[0]);
    }
  }

  /** Whether the peer has everything, or is gone. */
  synchronized boolean settled() {
    return waitingBytes == 0 && underWay.isEmpty();
  }

  /** Drops all messages, now and in future, and returns whether the link was open. */
  synchronized boolean close() {
    boolean open = !closed;
    closed = true;
    waiting.clear();
    underWay.clear();
    waitingBytes = 0;
    dueBytes = 0;
    unanswered = 0;
    silentTicks = 0;
    return open;
  }

  synchronized String traffic() {
    return "Sent "
        + sentBytes
        + " bytes in "
        + (acknowledged + underWay.size())
        + " packets to "
        + peer;
  }

  private void pump() {
    while (underWay.size() < WINDOW && (dueBytes > 0 || waitingBytes >= PACKET_BYTES)) {
      byte[] data = new byte[(int) Math.min(waitingBytes, PACKET_BYTES)];
      for (int filled = 0; filled < data.length; ) {
        ByteBuffer next = waiting.element();
        int length = Math.min(next.remaining(), data.length - filled);
        next.get(data, filled, length);
        filled += length;
        if (!next.hasRemaining()) {
          waiting.remove();
        }
      }
      waitingBytes -= data.length;
      dueBytes = Math.max(0, dueBytes - data.length);
      underWay.add(data);
      transmit(acknowledged + underWay.size() - 1, data);
    }
  }

  private void transmit(long number, byte[] data) {
    unanswered = 0;
    lingeredTicks = waitingBytes > dueBytes ? lingeredTicks : 0;
    sentBytes += data.length;
    wire.accept(new Packet(self, peer.uid(), number, received, data));
  }
}
