package dev.detent.cli.manifests;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** The {@code -n} flag. */
public final class NamespaceFlag {
  @CommandLine.Option(
      names = {"-n", "--namespace"},
      paramLabel = "NAME",
      converter = Checked.class,
      description = "The namespace. Default: a manifest's own, or else default.")
  @Nullable String given;

  public @Nullable String given() {
    return given;
  }

  public String orDefault() {
    return requireNonNullElse(given, Key.DEFAULT_NAMESPACE);
  }

  /** Refuses what cannot be a namespace. */
  public static final class Checked implements CommandLine.ITypeConverter<String> {
    @Override
    public String convert(String text) {
      if (!Key.isNamespace(text)) {
        throw new TypeConversionException(
            Texts.quote(text)
                + " is not a namespace, which has lower-case letters, digits and dashes");
      }
      return text;
    }
  }
}
