package dev.detent.scheduler.core;

import dev.detent.schemas.Versioned;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands most lately taken for one JobConfig, oldest first, so that a repeat is known. */
public record CommandLog(List<Done> done) implements Versioned {
  public static final CommandLog EMPTY = new CommandLog(List.of());

  /** A producer repeats what it sent lately; this many fit one small record. */
  static final int REMEMBERED = 1000;

  /**
   * One command.
   *
   * @param id a fingerprint, because ids can be long
   * @param job what a run started, for whoever asks again
   */
  public record Done(String id, @Nullable String job) {}

  Optional<Done> find(String id) {
    String wanted = fingerprint(id);
    return done.stream().filter(command -> command.id().equals(wanted)).findFirst();
  }

  CommandLog with(String id, @Nullable String job) {
    return new CommandLog(
        Stream.concat(
                done.stream().skip(done.size() < REMEMBERED ? 0 : 1),
                Stream.of(new Done(fingerprint(id), job)))
            .toList());
  }

  private static String fingerprint(String id) {
    return Long.toHexString(Fingerprint.of(id));
  }
}
