package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a request's namespace, label selector and field selector into one test of a Pod. */
final class Selectors {
  private static final Pattern COMMA_OUTSIDE_BRACKETS = Pattern.compile(",(?![^(]*\\))");
  private static final Pattern TERM =
      Pattern.compile("(!?)([-\\w./]+)(?: *(==?|!=) *(.*)| +(in|notin) *\\((.*)\\))?");

  private Selectors() {}

  static Predicate<JsonNode> of(ApiRequest request) {
    String namespace = request.namespace();
    Predicate<JsonNode> all = pod -> namespace.isEmpty() || namespace.equals(Pods.namespace(pod));
    return all.and(parse(request.param("labelSelector"), Selectors::label))
        .and(parse(request.param("fieldSelector"), Selectors::field));
  }

  private static JsonNode label(JsonNode pod, String key) {
    return pod.path("metadata").path("labels").path(key);
  }

  private static JsonNode field(JsonNode pod, String key) {
    return pod.at("/" + key.replace('.', '/'));
  }

  private static Predicate<JsonNode> parse(
      String selector, BiFunction<JsonNode, String, JsonNode> read) {
    return COMMA_OUTSIDE_BRACKETS
        .splitAsStream(selector)
        .filter(term -> !term.isBlank())
        .map(term -> term(term.strip(), read))
        .reduce(pod -> true, Predicate::and);
  }

  private static Predicate<JsonNode> term(
      String text, BiFunction<JsonNode, String, JsonNode> read) {
    Matcher term = TERM.matcher(text);
    if (!term.matches()) {
      throw ApiError.badRequest("unable to parse requirement: " + text);
    }
    String key = term.group(2);
    String operator = term.group(3) != null ? term.group(3) : term.group(5);
    if (operator == null) {
      boolean absent = !term.group(1).isEmpty();
      return pod -> read.apply(pod, key).isMissingNode() == absent;
    }
    List<String> values = List.of(term.group(term.group(3) != null ? 4 : 6).split(" *, *", -1));
    if (!values.stream().allMatch(PodValidation.LABEL_VALUE.asMatchPredicate())) {
      throw ApiError.badRequest("unable to parse requirement: " + text);
    }
    boolean wanted = !operator.equals("!=") && !operator.equals("notin");
    return pod -> {
      JsonNode value = read.apply(pod, key);
      return (value.isTextual() && values.contains(value.asText())) == wanted;
    };
  }
}
