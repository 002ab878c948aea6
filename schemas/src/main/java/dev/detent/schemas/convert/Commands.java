package dev.detent.schemas.convert;

import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Command;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A value of the commands topic. */
final class Commands {
  private static final List<String> TYPES = List.of("Run", "Kill", "Pause", "Resume", "Backfill");

  /** A JobConfig's state remembers its recent ids. */
  private static final int MAX_ID = 128;

  private static final int MAX_NOTE = 1024;

  private Commands() {}

  static Command read(Field root, @Nullable String fallbackId) {
    Field version = root.get("version");
    if (version.integer(1, Integer.MAX_VALUE) > Versioned.VERSION) {
      version.refuse(
          "is %s, and this release reads up to version %d"
              .formatted(version.node(), Versioned.VERSION));
      root.open();
      return new Command.Resume("");
    }
    Field idField = root.get("id");
    String id =
        idField.present() || fallbackId == null
            ? bounded(idField, idField.nonEmptyText(), MAX_ID)
            : fallbackId;
    return switch (type(root.get("type"))) {
      case "Run" -> run(root, id);
      case "Kill" -> new Command.Kill(id, root.get("job").ifPresent(Formats::jobName));
      case "Pause" ->
          new Command.Pause(
              id, root.get("note").ifPresent(note -> bounded(note, note.text(), MAX_NOTE)));
      case "Backfill" -> backfill(root, id);
      case "Resume" -> new Command.Resume(id);
      default -> {
        // With no type, no other field can be judged.
        root.open();
        yield new Command.Resume(id);
      }
    };
  }

  private static String type(Field field) {
    String text = field.nonEmptyText();
    Optional<String> type = TYPES.stream().filter(text::equalsIgnoreCase).findFirst();
    if (type.isEmpty()) {
      field.oneOf(TYPES.toArray(String[]::new));
    }
    return type.orElse("");
  }

  private static Command run(Field root, String id) {
    Field spec = root.get("spec");
    Map<String, String> substitutions = RunValues.substitutions(root.get("substitutions"));
    RunValues.refuseBesideOwnSpec(spec, root.get("optionValues"));
    RunValues.refuseBesideOwnSpec(spec, root.get("optionTexts"));
    Command.Run run =
        new Command.Run(
            id,
            root.get("job").ifPresent(Formats::jobName),
            RunValues.optionValues(root.get("optionValues")),
            root.get("optionTexts").map(Field::text),
            substitutions,
            root.get("startAfter").optionalTime(),
            root.get("concurrencyPolicy").ifPresent(NativeManifests::policy),
            root.get("ttlSeconds").optionalSeconds(),
            Formats.labels(root.get("labels")),
            Formats.annotations(root.get("annotations")),
            spec.ifPresent(field -> NativeJobSpec.read(field, List.of(), substitutions.keySet())));
    RunValues.checkSize(
        root,
        List.of(
            run.optionValues(), run.optionTexts(), substitutions, run.labels(), run.annotations()));
    if (run.spec() != null) {
      Converter.checkSize(spec, run.spec());
    }
    return run;
  }

  private static Command backfill(Field root, String id) {
    Instant from = Formats.time(root.get("from").required());
    Instant to = Formats.time(root.get("to").required());
    if (root.get("from").sound() && to.isBefore(from)) {
      root.get("to").refuse("is earlier than from");
    }
    return new Command.Backfill(id, from, to);
  }

  private static String bounded(Field field, String text, int maxLength) {
    if (text.length() > maxLength) {
      field.refuse(text.length() + " characters are more than the limit of " + maxLength);
    }
    return text;
  }
}
