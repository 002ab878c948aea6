package dev.detent.cli.service;

import dev.detent.cli.terminal.Failure;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Finds out that a port is taken before anything slow has been started. */
final class Ports {
  static final String LOOPBACK = "127.0.0.1";
  static final int LAST = 65_535;

  private Ports() {}

  /** The port if it is free, or any free one for 0. */
  static int check(int port, String flag) throws Failure {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(LOOPBACK)[0])) {
      return socket.getLocalPort();
    } catch (IOException e) {
      if (e instanceof BindException && String.valueOf(e.getMessage()).contains("in use")) {
        throw new Failure(
            "Port %d is already in use; stop what is listening there, or choose another %s."
                .formatted(port, flag));
      }
      throw new Failure("Cannot listen on port " + port, e);
    }
  }
}
