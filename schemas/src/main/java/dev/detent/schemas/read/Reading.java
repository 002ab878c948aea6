package dev.detent.schemas.read;

import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.Manifest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a document turned out to be. Fields and lines are those of the document as it was written.
 */
public sealed interface Reading {
  record Valid(Manifest manifest, List<Problem> warnings) implements Reading {}

  /**
   * A refusal, with every fault that was found.
   *
   * @param key present when the document has a sound name and namespace
   */
  record Invalid(@Nullable Key key, List<Problem> problems, List<Problem> warnings)
      implements Reading {}

  /** An object of some other kind, such as a ConfigMap. */
  record Ignored(String note) implements Reading {}
}
