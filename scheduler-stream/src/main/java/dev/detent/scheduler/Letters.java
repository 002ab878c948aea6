package dev.detent.scheduler;

import static java.util.Objects.requireNonNullElse;

import dev.detent.cron.ScheduleException;
import dev.detent.scheduler.core.Input;
import dev.detent.scheduler.core.Plan;
import dev.detent.scheduler.store.Letter;
import dev.detent.schemas.Key;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.read.CommandReader;
import dev.detent.schemas.read.JobRequests;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Parses what people produced. Whatever it holds, the outcome concerns its own key alone. */
final class Letters {
  private static final Logger LOG = LoggerFactory.getLogger(Letters.class);

  sealed interface Opened {}

  record Take(Input input) implements Opened {}

  /** A Job manifest that was keyed by its own name belongs to its JobConfig's partition. */
  record Forward(String key, Letter letter) implements Opened {}

  /** Nothing can be stored under such a key. */
  record BadKey(List<Problem> problems) implements Opened {}

  private Letters() {}

  static Opened open(String keyText, Letter letter) {
    Key key = Key.parse(keyText).orElse(null);
    if (key == null) {
      String found =
          keyText.isEmpty() ? "the record has no key" : "\"" + keyText + "\" is not a key";
      return new BadKey(
          List.of(
              new Problem(
                  "key", found + "; write namespace/name in lower case, as in default/report")));
    }
    try {
      return switch (letter.kind()) {
        case DELETE -> new Take(new Input.Delete(letter.request()));
        case MANIFEST -> manifest(key, letter);
        case COMMAND ->
            CommandReader.isManifest(letter.body()) ? manifest(key, letter) : command(letter);
        case REJECTION ->
            throw new Refusal(Versioned.read(letter.body(), Letter.Rejection.class).problems());
        case HELLO -> throw new IllegalArgumentException("a hello is for the task, not for a key");
      };
    } catch (Refusal refusal) {
      return reject(letter, refusal.problems());
    } catch (NewerFormatException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // Left to rise, it would stop the partition at this record for ever.
      LOG.error("Cannot read a record for {}", key, e);
      return reject(letter, List.of(new Problem("", "the record cannot be read: " + e)));
    }
  }

  private static Opened command(Letter letter) throws Refusal {
    Command command = CommandReader.read(letter.body());
    return new Take(
        new Input.Obey(command, List.of(), requireNonNullElse(letter.request(), command.id())));
  }

  private static Opened manifest(Key key, Letter letter) throws Refusal {
    Reading reading = ManifestReader.readRecord(letter.body(), key.namespace());
    if (reading instanceof Reading.Invalid invalid) {
      throw new Refusal(invalid.problems());
    }
    if (reading instanceof Reading.Ignored ignored) {
      throw new Refusal("kind", ignored.note());
    }
    Reading.Valid valid = (Reading.Valid) reading;
    List<Problem> warnings = Intake.shorten(valid.warnings());
    if (valid.manifest() instanceof JobRequest request) {
      return job(key, letter, request, warnings);
    }
    JobConfig config = (JobConfig) valid.manifest();
    if (letter.kind() == Letter.Kind.COMMAND) {
      throw new Refusal(
          "kind", "a JobConfig belongs on the jobconfigs topic, not among the commands");
    }
    if (!config.key().equals(key)) {
      throw disagreement(key, config.key());
    }
    try {
      return new Take(new Input.Apply(config, Plan.of(config), warnings, letter.request()));
    } catch (ScheduleException e) {
      throw new Refusal("spec.schedule", String.valueOf(e.getMessage()));
    }
  }

  private static Opened job(Key key, Letter letter, JobRequest request, List<Problem> warnings)
      throws Refusal {
    JobRequests.KeyedRun keyed = JobRequests.toRun(request, letter.origin());
    if (keyed.key().equals(key)) {
      return new Take(
          new Input.Obey(
              keyed.run(), warnings, requireNonNullElse(letter.request(), keyed.run().id())));
    }
    // A generated name cannot be known to its producer, so any key in the namespace will do.
    String name = request.metadata().name();
    if (!keyed.key().namespace().equals(key.namespace())
        || (name != null && !name.equals(key.name()))) {
      throw disagreement(key, keyed.key());
    }
    return new Forward(keyed.key().toString(), letter);
  }

  private static Refusal disagreement(Key key, Key manifest) {
    String field =
        key.namespace().equals(manifest.namespace()) ? "metadata.name" : "metadata.namespace";
    return new Refusal(
        field, "the manifest is for %s, but the record's key is %s".formatted(manifest, key));
  }

  private static Opened reject(Letter letter, List<Problem> problems) {
    return new Take(new Input.Reject(Intake.shorten(problems), letter.request()));
  }
}
