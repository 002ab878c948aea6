package dev.detent.e2e.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Grafana dashboard, asking Prometheus what Grafana would. */
record Dashboard(JsonNode json) {
  private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");

  static Dashboard named(String name) throws IOException {
    return new Dashboard(
        Outside.JSON.readTree(Outside.read("deploy/grafana/dashboards/" + name + ".json")));
  }

  /**
   * Fails unless each variable offers the chosen value, and every query then gives numbers.
   *
   * @return the values of each panel's first query, by its title
   */
  Map<String, List<Double>> requireData(Prometheus prometheus, Map<String, String> chosen)
      throws IOException, InterruptedException {
    Map<String, String> values = new HashMap<>(Map.of("__rate_interval", "5m", "__range", "1h"));
    for (JsonNode variable : json.at("/templating/list")) {
      if (variable.path("type").asText().equals("query")) {
        String name = variable.path("name").asText();
        Matcher query = LABEL_VALUES.matcher(fill(variable.path("query"), values));
        assertThat(query.matches()).as("%s asks for label values", name).isTrue();
        assertThat(prometheus.labelValues(query.group(1), query.group(2)))
            .as(name)
            .contains(chosen.get(name));
        values.put(name, chosen.get(name));
      }
    }
    for (JsonNode annotation : json.at("/annotations/list")) {
      numbers(prometheus, fill(annotation.path("expr"), values));
    }
    Map<String, List<Double>> shown = new HashMap<>();
    for (JsonNode panel : json.path("panels")) {
      for (JsonNode target : panel.path("targets")) {
        shown.putIfAbsent(
            panel.path("title").asText(), numbers(prometheus, fill(target.path("expr"), values)));
      }
    }
    return shown;
  }

  private static List<Double> numbers(Prometheus prometheus, String query)
      throws IOException, InterruptedException {
    List<Double> numbers = prometheus.query(query);
    assertThat(numbers).as(query).isNotEmpty().allMatch(Double::isFinite);
    return numbers;
  }

  private static String fill(JsonNode query, Map<String, String> values) {
    return Pattern.compile("\\$(\\w+)")
        .matcher(query.asText())
        .replaceAll(name -> Objects.requireNonNull(values.get(name.group(1)), name.group(1)));
  }
}
