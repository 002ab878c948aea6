package dev.detent.schemas.manifest;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that a run can be given, which reaches its tasks as {@code ${option.NAME}}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Option.BoolOption.class, name = "Bool"),
  @JsonSubTypes.Type(value = Option.StringOption.class, name = "String"),
  @JsonSubTypes.Type(value = Option.SelectOption.class, name = "Select"),
  @JsonSubTypes.Type(value = Option.MultiOption.class, name = "Multi"),
  @JsonSubTypes.Type(value = Option.DateOption.class, name = "Date")
})
public sealed interface Option {
  String name();

  @Nullable String label();

  record BoolOption(String name, @Nullable String label, BoolOption.Settings bool)
      implements Option {
    public record Settings(
        @JsonProperty("default") boolean defaultValue,
        Format format,
        @Nullable String trueVal,
        @Nullable String falseVal) {}

    public enum Format {
      TRUE_FALSE,
      ONE_ZERO,
      YES_NO,
      CUSTOM
    }
  }

  record StringOption(
      String name, @Nullable String label, boolean required, StringOption.Settings string)
      implements Option {
    public record Settings(@JsonProperty("default") String defaultValue, boolean trimSpaces) {}
  }

  record SelectOption(
      String name, @Nullable String label, boolean required, SelectOption.Settings select)
      implements Option {
    public record Settings(
        List<String> values, @JsonProperty("default") String defaultValue, boolean allowCustom) {}
  }

  record MultiOption(
      String name, @Nullable String label, boolean required, MultiOption.Settings multi)
      implements Option {
    public record Settings(
        List<String> values,
        @JsonProperty("default") List<String> defaultValue,
        boolean allowCustom,
        String delimiter) {}
  }

  record DateOption(String name, @Nullable String label, boolean required, DateOption.Settings date)
      implements Option {
    /**
     * How the date is printed.
     *
     * @param format moment.js tokens; RFC 3339 when absent
     */
    public record Settings(@Nullable String format) {}
  }
}
