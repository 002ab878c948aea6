package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.scheduler.core.Effect;
import dev.detent.scheduler.core.Starts;
import dev.detent.schemas.Json;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/**
 * Writes the two records of a scheduled start without Jackson, which would be most of a firing's
 * cost. Keys, names and uids hold nothing that JSON escapes. A test holds this to Jackson's output.
 */
final class StartJson {
  private static final List<String> HEAD =
      List.of("type", "version", "job", "uid", "trigger", "slot");

  private final LastTime slots = new LastTime();
  private final LastTime times = new LastTime();

  /** What follows the fields that differ from slot to slot. */
  static byte[] tail(JobConfig config, UUID uid) {
    Event.Started any =
        new Event.Started(
            config.key().toString(), Instant.EPOCH, "", "", Trigger.SCHEDULE, Instant.EPOCH);
    ObjectNode tree =
        Json.MAPPER.valueToTree(Starts.of(new Effect.Start(any, null, false), config, uid));
    byte[] tail = Json.bytes(tree.without(HEAD));
    tail[0] = ',';
    return tail;
  }

  byte[] invocation(Event.Started job, byte[] tail) {
    byte[] head =
        ("{\"type\":\"Start\",\"version\":"
                + Versioned.VERSION
                + ",\"job\":\""
                + job.job()
                + "\",\"uid\":\""
                + job.uid()
                + "\",\"trigger\":\"Schedule\",\"slot\":\""
                + slots.text(job.slot())
                + "\"")
            .getBytes(UTF_8);
    byte[] whole = Arrays.copyOf(head, head.length + tail.length);
    System.arraycopy(tail, 0, whole, head.length, tail.length);
    return whole;
  }

  byte[] event(Event.Started job) {
    return ("{\"type\":\"Started\",\"version\":"
            + Versioned.VERSION
            + ",\"key\":\""
            + job.key()
            + "\",\"at\":\""
            + times.text(job.at())
            + "\",\"job\":\""
            + job.job()
            + "\",\"uid\":\""
            + job.uid()
            + "\",\"trigger\":\"Schedule\",\"slot\":\""
            + slots.text(job.slot())
            + "\"}")
        .getBytes(UTF_8);
  }

  /** Neighbouring firings share their times. */
  private static final class LastTime {
    private Instant time = Instant.EPOCH;
    private String text = time.toString();

    String text(Instant wanted) {
      if (!wanted.equals(time)) {
        time = wanted;
        text = wanted.toString();
      }
      return text;
    }
  }
}
