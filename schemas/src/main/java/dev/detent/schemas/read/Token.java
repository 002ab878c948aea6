package dev.detent.schemas.read;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One step through a section, the same for YAML and JSON. */
record Token(Kind kind, int line, String text, @Nullable JsonNode value, @Nullable String anchor) {
  enum Kind {
    MAP,
    LIST,
    /** Closes a map or a list. */
    END,
    SCALAR,
    /** The key {@code <<}. */
    MERGE,
    /** Its text is the name of an anchor. */
    ALIAS,
    /** A scalar that has no meaning. Its text says why. */
    FAULT,
    END_OF_SECTION
  }

  /** Yields tokens, or throws {@link TextFault}. */
  interface Source {
    Token next() throws IOException;
  }

  static Token of(Kind kind, int line) {
    return new Token(kind, line, "", null, null);
  }
}
