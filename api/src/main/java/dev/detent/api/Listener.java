package dev.detent.api;

import dev.detent.kafka.StartupException;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A bound port. It is bound here, not by Jetty, so that a failure is a sentence and no trace. */
record Listener(ServerSocketChannel channel, boolean loopback, URI url) {
  // Room for every client of a busy moment; the default is 50.
  private static final int BACKLOG = 1024;

  private static final Pattern TOKEN = Pattern.compile("[!-~]+");

  static Listener open(ServerSettings settings) throws StartupException {
    try {
      InetAddress address = InetAddress.getByName(settings.address());
      checkTokens(settings, address.isLoopbackAddress());
      URI advertised = settings.advertisedUrl();
      String host = advertised == null ? hostOf(address) : "";
      ServerSocketChannel channel = bind(new InetSocketAddress(address, settings.port()));
      return new Listener(
          channel,
          address.isLoopbackAddress(),
          advertised != null
              ? advertised
              : URI.create("http://" + host + ":" + channel.socket().getLocalPort()));
    } catch (IOException | IllegalArgumentException e) {
      String cause = String.valueOf(e.getMessage());
      throw new StartupException(
          cause.contains("already in use")
              ? "Port %d on %s is already in use.".formatted(settings.port(), settings.address())
              : "Cannot listen on %s: %s.".formatted(settings, cause),
          e);
    }
  }

  int port() {
    return channel.socket().getLocalPort();
  }

  private static ServerSocketChannel bind(InetSocketAddress address) throws IOException {
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      channel.socket().setReuseAddress(true);
      return channel.bind(address, BACKLOG);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static String hostOf(InetAddress bound) throws StartupException {
    try {
      InetAddress address = bound.isAnyLocalAddress() ? InetAddress.getLocalHost() : bound;
      String text = address.getHostAddress();
      return address instanceof Inet6Address ? "[" + text + "]" : text;
    } catch (UnknownHostException e) {
      throw new StartupException(
          "This host's name has no address, so give the URL at which other instances reach it.", e);
    }
  }

  private static void checkTokens(ServerSettings settings, boolean loopback)
      throws StartupException {
    String token = settings.token();
    String readToken = settings.readToken();
    if (token == null && !loopback) {
      throw new StartupException(
          "Listening on %s needs a token, since whoever can reach the API can run code."
              .formatted(settings.address()));
    }
    if (readToken != null && (token == null || token.equals(readToken))) {
      throw new StartupException("A read-only token needs a different, full token beside it.");
    }
    if (Stream.of(token, readToken).anyMatch(t -> t != null && !TOKEN.matcher(t).matches())) {
      throw new StartupException("A token must be printable ASCII with no spaces, and not empty.");
    }
  }
}
