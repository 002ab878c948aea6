package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The jobs that every system is given. Each has a Pod manifest of its own. */
final class Workload {
  static final String NAMESPACE = "bench";
  static final int MAX_JOBS = 10_000_000;

  private static final String PREFIX = "job-";

  private Workload() {}

  static String name(int job) {
    return PREFIX + Integer.toString(MAX_JOBS + job).substring(1);
  }

  static int number(String name) {
    return Integer.parseInt(name, PREFIX.length(), name.length(), 10);
  }

  static byte[] key(int job) {
    return (NAMESPACE + "/" + name(job)).getBytes(UTF_8);
  }

  static int number(ByteBuffer key) {
    int number = 0;
    for (int i = key.position() + NAMESPACE.length() + 1 + PREFIX.length(); i < key.limit(); i++) {
      number = number * 10 + key.get(i) - '0';
    }
    return number;
  }

  /** Detent's Pod template, and the peers' task data. */
  static String pod(int job) {
    return "{\"metadata\":{\"labels\":{\"app\":\"report\"}},\"spec\":{\"restartPolicy\":\"Never\","
        + "\"containers\":[{\"name\":\"main\",\"image\":\"registry.example/reporter:1.4.2\","
        + "\"args\":[\"--customer\",\""
        + UUID.nameUUIDFromBytes(key(job))
        + "\"],"
        + "\"env\":[{\"name\":\"LOG_LEVEL\",\"value\":\"info\"}],"
        + "\"resources\":{\"requests\":{\"cpu\":\"100m\",\"memory\":\"64Mi\"}}}]}}";
  }

  /** The JSON of a {@code spec.schedule}, from an expression of six fields. */
  static String schedule(String cron, Instant notBefore, @Nullable Instant notAfter) {
    return "{\"expression\":\"%s *\",\"notBefore\":\"%s\"%s}"
        .formatted(cron, notBefore, notAfter == null ? "" : ",\"notAfter\":\"" + notAfter + "\"");
  }

  static String together(Rhythm rhythm) {
    return schedule(rhythm.cron(), rhythm.first(), null);
  }

  static byte[] jobConfig(int job, String schedule) {
    return ("{\"apiVersion\":\"detent.dev/v1\",\"kind\":\"JobConfig\",\"metadata\":{\"name\":\""
            + name(job)
            + "\",\"namespace\":\""
            + NAMESPACE
            + "\"},\"spec\":{\"schedule\":"
            + schedule
            + ",\"job\":{\"taskTemplate\":{\"pod\":"
            + pod(job)
            + "}}}}")
        .getBytes(UTF_8);
  }
}
