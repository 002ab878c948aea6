package dev.detent.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a case found.
 *
 * @param notes sentences that say what the figures are
 */
record Report(String title, Plan plan, List<Result> results, List<String> notes) {
  String method() {
    return "Median of %d %s after %d of warm-up; %d cores, Java %d"
        .formatted(
            plan.rounds(),
            plan.rounds() == 1 ? "round" : "rounds",
            plan.warmUp(),
            Runtime.getRuntime().availableProcessors(),
            Runtime.version().feature());
  }

  String json() throws IOException {
    Map<String, Object> bySystem = new LinkedHashMap<>();
    results.forEach(result -> bySystem.put(result.system(), result.figures()));
    return new ObjectMapper().writeValueAsString(bySystem);
  }

  /** A column for each system, and a row for each figure. */
  String table() {
    List<String> names =
        results.stream().flatMap(result -> result.figures().keySet().stream()).distinct().toList();
    List<List<String>> columns = new ArrayList<>();
    columns.add(column("", names.stream().map(Report::words), "-"));
    for (Result result : results) {
      columns.add(
          column(
              result.system(),
              names.stream().map(name -> text(result.figures().getOrDefault(name, "-"))),
              ""));
    }
    List<String> lines = new ArrayList<>(List.of(title, method(), ""));
    for (int row = 0; row <= names.size(); row++) {
      int at = row;
      lines.add(columns.stream().map(column -> column.get(at)).collect(Collectors.joining("   ")));
    }
    lines.add("");
    lines.addAll(notes);
    return String.join("\n", lines);
  }

  static String text(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Report::text).collect(Collectors.joining(" / "));
    }
    if (value instanceof Double number) {
      return String.format(
          Locale.ROOT, number < 10 ? "%.2f" : number < 100 ? "%.1f" : "%,.0f", number);
    }
    return value instanceof Integer count
        ? String.format(Locale.ROOT, "%,d", count)
        : value.toString();
  }

  private static List<String> column(String head, Stream<String> cells, String alignment) {
    List<String> all = Stream.concat(Stream.of(head), cells).toList();
    String format =
        "%" + alignment + all.stream().mapToInt(String::length).max().orElseThrow() + "s";
    return all.stream().map(cell -> String.format(format, cell)).toList();
  }

  private static String words(String name) {
    return name.replaceAll("([A-Z])", " $1")
        .toLowerCase(Locale.ROOT)
        .replaceAll(" millis$", ", ms")
        .replaceAll(" micros$", ", microseconds")
        .replaceAll(" seconds$", ", s")
        .replaceAll(" percent$", ", %")
        .replace("cpu", "CPU");
  }
}
