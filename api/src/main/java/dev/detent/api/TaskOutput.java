package dev.detent.api;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An executor's way to a task's output. */
public interface TaskOutput {
  /**
   * Which output is wanted.
   *
   * @param container null for the first
   * @param tailLines negative for all
   */
  record Request(
      String key,
      String job,
      String jobUid,
      String namespace,
      String task,
      int index,
      int attempt,
      @Nullable String container,
      int tailLines,
      boolean follow) {}

  /**
   * Opens the output; empty when this instance has none. When the reader goes away, another thread
   * closes the stream and interrupts the one that is reading it.
   */
  Optional<InputStream> open(Request request) throws IOException;
}
