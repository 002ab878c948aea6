package dev.detent.schemas.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.convert.Converter;
import dev.detent.schemas.manifest.Manifest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads native, CronJob and Furiko manifests, and gives each as a valid native one or a refusal.
 */
public final class ManifestReader {
  /**
   * The cause of the warning that each live object of a dump draws. It is always this very text, so
   * that a command can say it once for a whole dump.
   */
  public static final String ORIGINALS_KEEP_FIRING = Converter.ORIGINALS_KEEP_FIRING;

  private ManifestReader() {}

  /**
   * Reads a document of a file.
   *
   * @param namespace the one that was asked for: it fills in for a manifest that has none, and a
   *     manifest that names another is refused
   */
  public static Reading read(Document document, @Nullable String namespace) {
    return read(document, namespace, namespace != null);
  }

  /**
   * Reads the value of a record, which holds exactly one document. The caller compares the result's
   * key with the record's.
   *
   * @param defaultNamespace for a manifest that has none
   */
  public static Reading readRecord(byte[] value, @Nullable String defaultNamespace) {
    return read(Documents.only(value), defaultNamespace, false);
  }

  private static Reading read(Document document, @Nullable String namespace, boolean binding) {
    if (document.tree().isEmpty() && !document.faults().isEmpty()) {
      return new Reading.Invalid(null, document.faults(), List.of());
    }
    Optional<String> foreign = Converter.noteIfForeign(document.tree());
    if (foreign.isPresent()) {
      return new Reading.Ignored(foreign.get());
    }
    Converter.Result<Manifest> result =
        Converter.manifest(
            document.tree(),
            requireNonNullElse(namespace, Key.DEFAULT_NAMESPACE),
            binding,
            ManifestReader::embeddedMap);
    List<Problem> problems = placed(document, document.faults(), result.problems());
    List<Problem> warnings = placed(document, document.warnings(), result.warnings());
    Manifest manifest = result.value();
    return manifest != null && problems.isEmpty()
        ? new Reading.Valid(manifest, warnings)
        : new Reading.Invalid(result.key(), problems, warnings);
  }

  private static List<Problem> placed(
      Document document, List<Problem> ofText, List<Problem> ofFields) {
    return document.place(Stream.concat(ofText.stream(), ofFields.stream()).toList());
  }

  private static ObjectNode embeddedMap(String text) throws Refusal {
    Document document = Documents.only(text.getBytes(UTF_8));
    if (!document.faults().isEmpty()) {
      throw new Refusal(document.faults());
    }
    return document.tree();
  }
}
