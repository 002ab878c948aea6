package dev.detent.testkit;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds loopback ports for servers that must be told their port before they start. */
public final class FreePort {
  // Below the range that the system lends to outgoing connections, so that no client takes a port
  // while its server is starting or down.
  private static final int FIRST = 15_000;
  private static final int LAST = 32_000;
  private static final Set<Integer> TRIED = ConcurrentHashMap.newKeySet();

  private FreePort() {}

  /** A port that is free now, and that this JVM has not been given before. */
  public static int find() {
    while (TRIED.size() < LAST - FIRST) {
      int port = ThreadLocalRandom.current().nextInt(FIRST, LAST);
      if (TRIED.add(port) && isFree(port)) {
        return port;
      }
    }
    throw new IllegalStateException("no free port between " + FIRST + " and " + LAST);
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}
