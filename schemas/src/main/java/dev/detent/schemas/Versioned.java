package dev.detent.schemas;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;

/** A value that Detent writes to a topic or a store, as JSON with a {@code version}. */
@JsonPropertyOrder("version")
public interface Versioned {
  int VERSION = 1;

  @JsonProperty(value = "version", access = JsonProperty.Access.READ_ONLY)
  default int version() {
    return VERSION;
  }

  /**
   * Reads a value back. Every record component that is not {@code @Nullable} is then present.
   *
   * @throws IOException if the bytes are not such a value
   * @throws NewerFormatException if a later release wrote them
   */
  static <T extends Versioned> T read(byte[] bytes, Class<T> type) throws IOException {
    JsonNode tree = Json.MAPPER.readTree(bytes);
    JsonNode version = tree.path("version");
    if (!version.isInt() || version.intValue() < 1) {
      throw new IOException("version: is required");
    }
    if (version.intValue() > VERSION) {
      throw new NewerFormatException(type.getSimpleName(), version.intValue(), VERSION);
    }
    T value = Json.MAPPER.treeToValue(tree, type);
    RequiredFields.check(value);
    return value;
  }
}
