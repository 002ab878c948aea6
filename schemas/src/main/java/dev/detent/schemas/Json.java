package dev.detent.schemas;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.MutableConfigOverride;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;

/**
 * The one JSON mapping of Detent's records. It is for what Detent wrote itself; what people write
 * goes through the readers, which validate it.
 */
public final class Json {
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addDeserializer(Instant.class, new InstantReader()))
          .enumNamingStrategy(EnumNamingStrategies.UPPER_CAMEL_CASE)
          .defaultPropertyInclusion(including(JsonInclude.Include.NON_NULL))
          .withConfigOverride(
              boolean.class, o -> o.setInclude(including(JsonInclude.Include.NON_DEFAULT)))
          .withConfigOverride(List.class, Json::absentWhenEmpty)
          .withConfigOverride(Map.class, Json::absentWhenEmpty)
          // Only a record's components are data; its helper methods are not.
          .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          // A later release may add a field without a new version.
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  public static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An enum constant as manifests and messages spell it: {@code AllSuccessful}. */
  public static String name(Enum<?> constant) {
    return EnumNamingStrategies.UPPER_CAMEL_CASE.convertEnumToExternalName(constant.name());
  }

  private static JsonInclude.Value including(JsonInclude.Include include) {
    return JsonInclude.Value.construct(include, JsonInclude.Include.ALWAYS);
  }

  private static void absentWhenEmpty(MutableConfigOverride override) {
    override.setInclude(including(JsonInclude.Include.NON_EMPTY));
    override.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY));
  }

  private static final class InstantReader extends JsonDeserializer<Instant> {
    @Override
    public Instant deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      try {
        return Instant.parse(parser.getText());
      } catch (DateTimeParseException e) {
        throw context.weirdStringException(parser.getText(), Instant.class, "not an RFC 3339 time");
      }
    }
  }
}
