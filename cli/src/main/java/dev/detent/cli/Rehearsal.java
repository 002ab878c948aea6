package dev.detent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;

/**
 * Loads the classes that client commands need, for the launcher to put in a class-data archive. The
 * commands talk only to a stub of its own, which answers that there is nothing.
 */
final class Rehearsal {
  private static final String MANIFEST =
      """
      apiVersion: batch/v1
      kind: CronJob
      metadata: {name: a}
      spec:
        schedule: 0 9 * * MON
        timeZone: Europe/Berlin
        jobTemplate: {spec: {template: {spec: {restartPolicy: Never, containers: [{name: a, image: a}]}}}}
      ---
      apiVersion: detent.dev/v1
      kind: JobConfig
      metadata: {name: b}
      spec: {job: {taskTemplate: {process: {command: [echo, "${job.name}"]}}}}
      """;

  private static final List<String> COMMANDS =
      List.of(
          "next @daily",
          "validate -f -",
          "convert -f -",
          "convert -f - -o json",
          "apply -f -",
          "get jobs",
          "get jobconfigs",
          "describe a",
          "events",
          "pause a",
          "run a",
          "logs a",
          "get --help",
          "get -x");

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    HttpServer stub =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    stub.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("{\"items\": []}".getBytes(UTF_8));
          }
        });
    stub.start();
    try {
      PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
      Map<String, String> environment =
          Map.of("DETENT_SERVER", "127.0.0.1:" + stub.getAddress().getPort());
      for (String command : COMMANDS) {
        System.setIn(new ByteArrayInputStream(MANIFEST.getBytes(UTF_8)));
        Main.run(List.of(command.split(" ", -1)), environment, nowhere, nowhere);
      }
    } finally {
      stub.stop(0);
    }
  }
}
