package dev.detent.executor;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.Observation;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.Trigger;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Starts and observations for tests. */
public final class TestJobs {
  public static final String KEY = "default/report";
  public static final Instant SLOT = Instant.parse("2027-01-01T00:00:00Z");

  private static final ObjectMapper LENIENT =
      Json.MAPPER.copy().enable(JsonParser.Feature.ALLOW_SINGLE_QUOTES);

  private TestJobs() {}

  /** A one-Pod spec with one attempt, changed by JSON members that may use single quotes. */
  public static JobSpec spec(String members) {
    try {
      ObjectNode spec =
          (ObjectNode)
              LENIENT.readTree(
                  """
                  {'maxAttempts': 1, 'pendingTimeoutSeconds': 900,
                   'taskTemplate': {'pod': {'spec': {'containers': [{'name': 'main', 'image': 'busybox'}]}}}}
                  """);
      spec.setAll((ObjectNode) LENIENT.readTree("{" + members + "}"));
      return Json.MAPPER.treeToValue(spec, JobSpec.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Invocation.Start start(String members) {
    return start("default", 0, spec(members));
  }

  /** The Job of the slot that many seconds after {@link #SLOT}, with the uid {@code u<second>}. */
  public static Invocation.Start start(String namespace, int second, JobSpec spec) {
    Instant slot = SLOT.plusSeconds(second);
    return new Invocation.Start(
        "report-" + slot.getEpochSecond(),
        "u" + second,
        Trigger.SCHEDULE,
        slot,
        namespace,
        new Invocation.Origin("report", "c1", "* * * * *", "UTC"),
        Map.of(),
        Map.of(),
        spec);
  }

  public static Invocation kill(Invocation.Start start) {
    return new Invocation.Kill(start.job(), start.uid(), "Replaced", "A newer Job is waiting");
  }

  public static Invocation remove(Invocation.Start start) {
    return new Invocation.Remove(start.job(), start.uid());
  }

  public static Observation exited(int code, Instant at) {
    return new Observation.Ended(
        code == 0 ? Observation.Outcome.SUCCEEDED : Observation.Outcome.FAILED,
        at,
        at,
        code == 0 ? null : "Error",
        null,
        List.of(new Observation.ExitCode("main", code)),
        Map.of(),
        "last words");
  }

  /** An end with no container's exit code. */
  public static Observation lost(
      Observation.Outcome outcome, String reason, Map<String, String> conditions, Instant at) {
    return new Observation.Ended(
        outcome, null, at, reason, "it is gone", List.of(), conditions, null);
  }
}
