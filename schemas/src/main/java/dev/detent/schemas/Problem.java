package dev.detent.schemas;

import org.jspecify.annotations.Nullable;

/**
 * A fault in, or a warning about, what someone wrote.
 *
 * @param field the path, such as {@code spec.schedule.expression}; empty for the whole document
 * @param line where it stands in its file, from 1, when that is known
 */
public record Problem(String field, String cause, @Nullable Integer line) {
  public Problem(String field, String cause) {
    this(field, cause, null);
  }

  @Override
  public String toString() {
    return field.isEmpty() ? cause : field + ": " + cause;
  }
}
