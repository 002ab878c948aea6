package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.executor.task.TaskId;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Names an attempt in its processes' environment and on disk. A pid would not do: pids are reused,
 * and are lost with the directory.
 *
 * @param index the same for every attempt at one index of one Job
 */
record Marker(String index, int attempt) {
  private static final Pattern TEXT = Pattern.compile("([0-9a-f-]{36})\\.([0-9]{1,9})");

  static Marker of(TaskId id) {
    String identity =
        String.join("/", id.key(), id.job(), id.jobUid(), Integer.toString(id.index()));
    return new Marker(UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString(), id.attempt());
  }

  static Optional<Marker> parse(String text) {
    var match = TEXT.matcher(text);
    return match.matches()
        ? Optional.of(new Marker(match.group(1), Integer.parseInt(match.group(2))))
        : Optional.empty();
  }

  boolean precedes(Marker other) {
    return index.equals(other.index) && attempt < other.attempt;
  }

  @Override
  public String toString() {
    return index + "." + attempt;
  }
}
