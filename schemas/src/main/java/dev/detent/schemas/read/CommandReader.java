package dev.detent.schemas.read;

import dev.detent.schemas.Refusal;
import dev.detent.schemas.convert.Converter;
import dev.detent.schemas.message.Command;
import org.jspecify.annotations.Nullable;

/** Reads a value of the commands topic, in JSON or YAML, as a person or Detent wrote it. */
public final class CommandReader {
  private CommandReader() {}

  /** Whether the value has a {@code kind}, and so is for {@link ManifestReader#readRecord}. */
  public static boolean isManifest(byte[] value) {
    return Documents.only(value).tree().has("kind");
  }

  /** Reads a command, which must have an id. */
  public static Command read(byte[] value) throws Refusal {
    return read(value, null);
  }

  /**
   * Reads a command.
   *
   * @param fallbackId for a command that has no id, which is refused when this is null
   */
  public static Command read(byte[] value, @Nullable String fallbackId) throws Refusal {
    Document document = Documents.only(value);
    if (!document.faults().isEmpty()) {
      throw new Refusal(document.faults());
    }
    Converter.Result<Command> result = Converter.command(document.tree(), fallbackId);
    Command command = result.value();
    if (command == null) {
      throw new Refusal(document.place(result.problems()));
    }
    return command;
  }
}
