package dev.detent.benchmarks;

import java.util.List;

/** Draws each system's lateness as three bars, all on one linear scale from zero. */
final class Chart {
  private static final int WIDTH = 760;
  private static final int MARGIN = 24;
  private static final int BARS_FROM = 84;
  private static final int LONGEST_BAR = 570;
  private static final int TOP = 72;
  private static final int GROUP = 98;
  private static final int ROW = 21;
  private static final List<String> FIGURES = List.of("median", "p99", "last");
  private static final List<String> BLUES = List.of("#9ec5f4", "#5598e7", "#1c5cab");
  private static final List<String> GREYS = List.of("#d1d5db", "#9ca3af", "#6b7280");

  private Chart() {}

  static String draw(Report report) {
    List<Result> results =
        report.results().stream().filter(result -> result.lateness().isPresent()).toList();
    double most =
        results.stream()
            .mapToDouble(result -> result.lateness().orElseThrow().maxMillis())
            .max()
            .orElse(1);
    int height = TOP + results.size() * GROUP + 8;
    StringBuilder svg = new StringBuilder();
    svg.append(
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" role="img" \
        font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">
        <title>%3$s</title>
        <rect width="%1$s" height="%2$s" rx="6" fill="#fff"/>
        """
            .formatted(WIDTH, height, escape(report.title())));
    svg.append(text(MARGIN, 34, "font-size=\"18\" font-weight=\"600\"", report.title()));
    svg.append(
        text(
            MARGIN,
            55,
            "fill=\"#59636e\"",
            "Lateness; shorter is better. " + report.method() + "."));
    for (int i = 0; i < results.size(); i++) {
      group(svg, results.get(i), TOP + i * GROUP, most);
    }
    return svg.append("</svg>\n").toString();
  }

  private static void group(StringBuilder svg, Result result, int top, double most) {
    Lateness lateness = result.lateness().orElseThrow();
    double[] values = {lateness.p50Millis(), lateness.p99Millis(), lateness.maxMillis()};
    List<String> colours = result.system().startsWith(Burst.DETENT) ? BLUES : GREYS;
    svg.append(text(MARGIN, top + 18, "font-size=\"14\" font-weight=\"600\"", result.system()));
    for (int i = 0; i < values.length; i++) {
      int y = top + 27 + i * ROW;
      int length = (int) Math.max(1, Math.round(values[i] / most * LONGEST_BAR));
      svg.append(
          text(BARS_FROM - 8, y + 13, "text-anchor=\"end\" fill=\"#59636e\"", FIGURES.get(i)));
      svg.append(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"17\" fill=\"%s\"/>\n"
              .formatted(BARS_FROM, y, length, colours.get(i)));
      svg.append(
          text(BARS_FROM + length + 8, y + 13, "text-anchor=\"start\"", duration(values[i])));
    }
  }

  private static String duration(double millis) {
    return millis < 1000 ? Report.text(millis) + " ms" : Report.text(millis / 1000) + " s";
  }

  private static String text(int x, int y, String attributes, String content) {
    return "<text x=\"%s\" y=\"%s\" %s>%s</text>\n".formatted(x, y, attributes, escape(content));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
