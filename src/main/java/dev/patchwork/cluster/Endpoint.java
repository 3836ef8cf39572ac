package dev.patchwork.cluster;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address and port. Names are resolved, as Artery takes two spellings for two machines. */
public record Endpoint(InetAddress host, int port) {
  private static final Pattern FORM = Pattern.compile("(\\[[^\\]]+]|[^:\\s]+)(?::(\\d{1,5}))?");

  /** Reads an option's HOST:PORT. */
  public static Endpoint parse(String option, String text) {
    Endpoint endpoint = parseHost(option, text);
    if (endpoint.port == 0) {
      throw new InputException(option + " " + text + ": give a port too, as in localhost:25520");
    }
    return endpoint;
  }

  /** Reads HOST or HOST:PORT. Without a port, any free one will do. */
  public static Endpoint parseHost(String option, String text) {
    String place = option + " " + text + ": ";
    Matcher parts = FORM.matcher(text);
    int port =
        parts.matches() ? Integer.parseInt(Objects.requireNonNullElse(parts.group(2), "0")) : -1;
    if (port < 0 || port > 65_535) {
      throw new InputException(place + "expected HOST:PORT, with a port from 1 to 65535");
    }
    try {
      InetAddress host = InetAddress.getByName(parts.group(1));
      if (host.isAnyLocalAddress()) {
        throw new InputException(
            place + "give the one address by which the others reach this machine");
      }
      return new Endpoint(host, port);
    } catch (UnknownHostException e) {
      throw new InputException(place + "no such host");
    }
  }

  /** A free port on this machine's address that faces this endpoint. Nothing is sent. */
  Endpoint facing() {
    if (host.isLoopbackAddress()) {
      return new Endpoint(host, 0);
    }
    try (DatagramSocket route = new DatagramSocket()) {
      route.connect(host, port);
      if (route.getLocalAddress().isAnyLocalAddress()) {
        throw new SocketException("the system names none");
      }
      return new Endpoint(route.getLocalAddress(), 0);
    } catch (SocketException | UncheckedIOException e) {
      throw new RunFailure(
          "cannot tell which address of this machine faces " + this + "; give it with --bind", e);
    }
  }

  String hostText() {
    return host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
  }

  @Override
  public String toString() {
    return port == 0 ? hostText() : hostText() + ":" + port;
  }
}
