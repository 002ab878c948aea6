package dev.detent.schemas.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.message.Command;
import java.util.Map;
import java.util.UUID;

/** Turns a {@code kind: Job} manifest into the command that runs it. */
public final class JobRequests {
  /** Kubernetes' letters for generated names: with no vowels, they spell no words. */
  private static final String ALPHABET = "bcdfghjklmnpqrstvwxz2456789";

  private static final int SUFFIX = 5;

  /** A run, and the key under which it is sent. */
  public record KeyedRun(Key key, Command.Run run) {}

  private JobRequests() {}

  /**
   * The run that a request asks for. One with a {@code name} always has the same id, so applying it
   * again does nothing.
   *
   * @param uniqueId the id of a request with a {@code generateName}, from which its name follows
   */
  public static KeyedRun toRun(JobRequest request, String uniqueId) {
    JobRequest.Metadata metadata = request.metadata();
    JobRequest.Spec spec = request.spec();
    String given = metadata.name();
    String name =
        given != null ? given : generate(requireNonNull(metadata.generateName()), uniqueId);
    return new KeyedRun(
        new Key(metadata.namespace(), requireNonNullElse(spec.configName(), name)),
        new Command.Run(
            given != null ? "job/" + given : uniqueId,
            name,
            spec.optionValues(),
            Map.of(),
            spec.substitutions(),
            spec.startAfter(),
            spec.concurrencyPolicy(),
            spec.ttlSeconds(),
            metadata.labels(),
            metadata.annotations(),
            spec.job()));
  }

  private static String generate(String prefix, String uniqueId) {
    StringBuilder name =
        new StringBuilder(prefix.substring(0, Math.min(prefix.length(), Key.MAX_NAME - SUFFIX)));
    long bits = UUID.nameUUIDFromBytes(uniqueId.getBytes(UTF_8)).getLeastSignificantBits();
    for (int i = 0; i < SUFFIX; i++) {
      name.append(ALPHABET.charAt(Math.floorMod(bits, ALPHABET.length())));
      bits /= ALPHABET.length();
    }
    return name.toString();
  }
}
