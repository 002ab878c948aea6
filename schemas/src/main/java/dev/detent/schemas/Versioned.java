package dev.detent.schemas;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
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
    int version = versionOf(bytes);
    if (version != VERSION) {
      // What is not even JSON must not stop a service by claiming to be newer.
      Json.MAPPER.readTree(bytes);
      if (version < 1) {
        throw new IOException("version: is required");
      }
      throw new NewerFormatException(type.getSimpleName(), version, VERSION);
    }
    T value = Json.MAPPER.readValue(bytes, type);
    RequiredFields.check(value);
    return value;
  }

  /** Reads no further than the version, which Detent writes near the front; 0 if there is none. */
  private static int versionOf(byte[] bytes) throws IOException {
    try (JsonParser json = Json.MAPPER.createParser(bytes)) {
      json.nextToken();
      for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        if (field.equals("version")) {
          return value == JsonToken.VALUE_NUMBER_INT ? json.getIntValue() : 0;
        }
        json.skipChildren();
      }
      return 0;
    }
  }
}
