package dev.detent.executor.pod;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.TaskStatus;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads what Pods have printed. */
final class PodOutput {
  private static final Logger LOG = LoggerFactory.getLogger(PodOutput.class);
  private static final String LAST_LINES = "100";
  // The server keeps the start of what it cuts, so this must be far more than is wanted.
  private static final int MAX_FETCHED_BYTES = 1 << 20;
  // Ample for the 10 MiB that a kubelet keeps, and frees the caller from a node that hangs.
  private static final Duration WHOLE_LOG = Duration.ofMinutes(2);

  private final PodApi api;
  private final PodMarks marks;
  private final Timing timing;

  PodOutput(PodApi api, PodMarks marks, Timing timing) {
    this.api = api;
    this.marks = marks;
    this.timing = timing;
  }

  /** One try at a container's last lines. Null if it printed nothing, or they cannot be had. */
  @Nullable String lastLines(TaskId task, String container) {
    Map<String, String> query =
        Map.of(
            "container", container,
            "tailLines", LAST_LINES,
            "limitBytes", Integer.toString(MAX_FETCHED_BYTES));
    try (Response response = api.log(task, query, timing.log())) {
      byte[] bytes = response.body().byteStream().readNBytes(MAX_FETCHED_BYTES);
      return response.isSuccessful() && bytes.length > 0 ? tail(bytes) : null;
    } catch (IOException e) {
      LOG.debug("Could not read the log of Pod {}: {}", task.name(), e.getMessage());
      return null;
    }
  }

  /** See {@link TaskRuntime#output}. */
  Optional<InputStream> open(TaskId task, @Nullable String container, int tailLines, boolean follow)
      throws IOException {
    Reply pod = api.get(task);
    if (!pod.ok() && !pod.notFound()) {
      throw unreadable(task, pod);
    }
    if (!task.equals(marks.taskOf(pod.body().path("metadata")))) {
      return Optional.empty();
    }
    String first = pod.body().at("/spec/containers/0/name").asText();
    Map<String, String> query = new HashMap<>();
    query.put("container", container == null ? first : container);
    query.put("follow", Boolean.toString(follow));
    if (tailLines >= 0) {
      query.put("tailLines", Integer.toString(tailLines));
    }
    Response response = api.log(task, query, follow ? Duration.ZERO : WHOLE_LOG);
    if (response.code() == 200) {
      // The bare stream blocks on a read of no bytes, which readNBytes makes.
      return Optional.of(new BufferedInputStream(response.body().byteStream()));
    }
    try (response) {
      // 204 before it is scheduled, and 404 once it or its node has gone.
      if (response.isSuccessful() || response.code() == 404) {
        return Optional.empty();
      }
      Reply refusal = Reply.of(response);
      if (refusal.message().contains("is waiting to start")) {
        return Optional.empty();
      }
      throw unreadable(task, refusal);
    }
  }

  private static IOException unreadable(TaskId task, Reply reply) {
    return new IOException("The log of Pod " + task.name() + " cannot be read: " + reply.message());
  }

  /** Cuts after decoding, because a byte that is not UTF-8 grows to three. */
  private static String tail(byte[] printed) {
    byte[] bytes = new String(printed, UTF_8).getBytes(UTF_8);
    int start = Math.max(0, bytes.length - TaskStatus.MAX_OUTPUT_BYTES);
    while ((bytes[start] & 0xC0) == 0x80) {
      start++;
    }
    return new String(bytes, start, bytes.length - start, UTF_8);
  }
}
