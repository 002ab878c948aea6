package dev.detent.scheduler.store;

import static java.util.Objects.requireNonNull;

import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Versioned;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A value of the scheduler's inbox: a record of an input topic, still unparsed, or a note to
 * itself.
 *
 * @param request what the answer is to quote
 * @param origin unique to the record that this came from
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record Letter(Kind kind, @Nullable String request, String origin, byte[] body) {
  private static final int VERSION = 1;

  /** The names are the format. */
  public enum Kind {
    MANIFEST,
    DELETE,
    COMMAND,
    /** The body is a {@link Rejection}. */
    REJECTION,
    /** From a task to itself. The origin is its incarnation, the body its partition in decimal. */
    HELLO
  }

  /** What was wrong with a record that never got as far as its partition. */
  public record Rejection(List<Problem> problems) implements Versioned {}

  public static Letter rejection(@Nullable String request, List<Problem> problems) {
    return new Letter(Kind.REJECTION, request, "", Json.bytes(new Rejection(problems)));
  }

  public byte[] toBytes() {
    return new Binary.Out()
        .number(VERSION)
        .optionalText(kind.name())
        .optionalText(request)
        .optionalText(origin)
        .optionalBytes(body)
        .toBytes();
  }

  /** Empty when the bytes are not a letter. */
  public static Optional<Letter> of(byte[] bytes) {
    int version;
    Letter letter;
    try {
      Binary.In in = new Binary.In(bytes);
      version = in.count();
      // The version and the kind come first in every format, so junk is not taken for a newer one.
      String kind = in.optionalText();
      if (version < 1
          || kind == null
          || !kind.chars().allMatch(c -> c >= 'A' && c <= 'Z')
          || kind.isEmpty()) {
        return Optional.empty();
      }
      letter =
          version > VERSION
              ? null
              : new Letter(
                  Kind.valueOf(kind),
                  in.optionalText(),
                  requireNonNull(in.optionalText()),
                  requireNonNull(in.optionalBytes()));
    } catch (RuntimeException junk) {
      return Optional.empty();
    }
    Binary.requireVersion("scheduler inbox record", version, VERSION);
    return Optional.ofNullable(letter);
  }
}
