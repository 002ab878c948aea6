package dev.detent.api;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One request: its checked parameters, and its reply. */
record Call(Context context) {
  static final String JSON = "application/json";
  static final String TEXT = "text/plain; charset=utf-8";

  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  /**
   * Javalin passes over a parameter that it cannot decode, which might be a filter or a dry run.
   */
  static Call checked(Context context) {
    if (BAD_ESCAPE.matcher(requireNonNullElse(context.queryString(), "")).find()) {
      throw new Failure(400, "the query has a % that begins no escape; write it as %25");
    }
    return new Call(context);
  }

  /** The namespace of the path or else of the query; null for all. */
  @Nullable String namespace() {
    String namespace = context.pathParamMap().getOrDefault("namespace", text("namespace"));
    if (namespace != null && !Key.isNamespace(namespace)) {
      throw Failure.badInput("namespace", Texts.quote(namespace) + " is not a namespace's name");
    }
    return namespace;
  }

  /** What the path names. */
  Key key() {
    String name = context.pathParam("name");
    if (!Key.isName(name)) {
      throw Failure.badInput(
          "name",
          Texts.quote(name) + " is not a name; use up to 63 lower-case letters, digits, - and .");
    }
    return new Key(requireNonNull(namespace()), name);
  }

  /** Null when absent or empty. */
  @Nullable String text(String parameter) {
    String text = context.queryParam(parameter);
    return text == null || text.isEmpty() ? null : text;
  }

  int number(String parameter, int least, int most, int fallback) {
    String text = text(parameter);
    if (text == null) {
      return fallback;
    }
    if (!text.matches("-?\\d{1,10}")
        || Long.parseLong(text) < least
        || Long.parseLong(text) > most) {
      throw Failure.badInput(
          parameter,
          "%s is not a whole number from %d to %d".formatted(Texts.quote(text), least, most));
    }
    return Integer.parseInt(text);
  }

  /** A misspelt value is refused, since {@code dryRun=All} must not be taken as false. */
  boolean flag(String parameter) {
    String text = context.queryParam(parameter);
    if (text == null || text.equalsIgnoreCase("false")) {
      return false;
    }
    if (!text.isEmpty() && !text.equalsIgnoreCase("true")) {
      throw Failure.badInput(parameter, Texts.quote(text) + " is neither true nor false");
    }
    return true;
  }

  @Nullable Instant time(String parameter) {
    String text = text(parameter);
    try {
      // The + of an offset arrives as a space unless it was encoded.
      return text == null ? null : OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
    } catch (DateTimeParseException e) {
      throw Failure.badInput(
          parameter,
          Texts.quote(requireNonNull(text)) + " is not a time such as 2027-01-31T09:00:00Z");
    }
  }

  <E extends Enum<E>> @Nullable E choice(String parameter, Class<E> type) {
    String text = text(parameter);
    if (text == null) {
      return null;
    }
    List<E> choices = List.of(type.getEnumConstants());
    return choices.stream()
        .filter(choice -> Json.name(choice).equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badInput(
                    parameter,
                    Texts.quote(text)
                        + " is not one of "
                        + choices.stream().map(Json::name).toList()));
  }

  /** Refuses other parameters, where passing over a misspelt one would change something. */
  void allowOnly(String... parameters) {
    for (String given : context.queryParamMap().keySet()) {
      if (!given.isEmpty() && !List.of(parameters).contains(given)) {
        throw Failure.badInput(Texts.printable(given, 80), "is not a parameter of this route");
      }
    }
  }

  byte[] body() {
    try {
      // Counted as it is read, since a chunked body declares no length.
      byte[] body = context.bodyInputStream().readNBytes(Api.MAX_BODY_BYTES + 1);
      if (body.length > Api.MAX_BODY_BYTES) {
        throw new Failure(
            413, "the body is over the limit of %d MiB".formatted(Api.MAX_BODY_BYTES >> 20));
      }
      return body;
    } catch (IOException e) {
      throw new Failure(400, "the body did not arrive whole");
    }
  }

  /** The body of a request from another instance. */
  <T> T body(Class<T> type) {
    try {
      T value = Json.MAPPER.readValue(body(), type);
      if (value == null) {
        throw new IOException("null");
      }
      return value;
    } catch (IOException e) {
      throw new Failure(400, "the body is not a request that this release knows");
    }
  }

  void reply(Object value) {
    reply(JSON, Json.bytes(value));
  }

  void reply(String contentType, byte[] body) {
    context.contentType(contentType).result(body);
  }
}
