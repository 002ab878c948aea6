package dev.detent.benchmarks;

import dev.detent.testkit.CreatedPod;
import dev.detent.testkit.StandInApiServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** Loops that do nothing but post ready-made Pods, each loop on a connection that stays open. */
final class BareClient {
  static {
    // The JDK keeps only five connections open by default.
    System.setProperty("http.maxConnections", "64");
  }

  private BareClient() {}

  /** The rate on a fresh stand-in server. */
  static double createsPerSecond(List<byte[]> pods, int connections) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(connections);
    try (StandInApiServer server = StandInApiServer.start().withoutSchemaCheck()) {
      URL url =
          URI.create(server.url() + "/api/v1/namespaces/" + Workload.NAMESPACE + "/pods").toURL();
      AtomicInteger next = new AtomicInteger();
      Callable<Boolean> loop =
          () -> {
            for (int i = next.getAndIncrement(); i < pods.size(); i = next.getAndIncrement()) {
              post(url, pods.get(i));
            }
            return true;
          };
      for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(connections, loop))) {
        done.get();
      }
      List<CreatedPod> created = server.created();
      return rate(
          created.size(),
          Wait.millisBetween(
              created.get(0).createdAt(), created.get(created.size() - 1).createdAt()));
    } finally {
      threads.shutdownNow();
    }
  }

  /** Creates a second, given the time from the first to the last. */
  static double rate(int creates, double millis) {
    return (creates - 1) * 1e3 / millis;
  }

  private static void post(URL url, byte[] pod) throws IOException {
    var http = (HttpURLConnection) url.openConnection();
    http.setReadTimeout(30_000);
    http.setRequestProperty("Content-Type", "application/json");
    http.setDoOutput(true);
    try (OutputStream body = http.getOutputStream()) {
      body.write(pod);
    }
    try (InputStream reply = http.getInputStream()) {
      reply.transferTo(OutputStream.nullOutputStream());
    }
  }
}
