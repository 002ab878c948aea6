package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ReportTest {
  private final Plan plan = new Plan(1000, 1, 3, null, Path.of("detent"), "", null);
  private final Report report =
      new Report(
          "Jobs <&> more",
          plan,
          List.of(
              result("detent", 900, 300, 100, 200),
              result("quartz", 9000, 2000, 2000, 2000).with("jobs", 1000)),
          List.of());

  private Result result(String system, double... lasts) {
    return Result.of(
        system,
        plan,
        Arrays.stream(lasts).mapToObj(last -> new Lateness(0, last / 2, last - 1, last)).toList());
  }

  @Test
  void theJsonHasTheMedianOfTheCountedRoundsAndTheFirstRound() throws IOException {
    assertThat(report.json())
        .startsWith("{\"detent\":{\"p50Millis\":100.0,\"p99Millis\":199.0,\"maxMillis\":200.0,")
        .contains("\"firstRoundMaxMillis\":900.0", "\"quartz\":{")
        .doesNotContain("\n");
  }

  @Test
  void theTableHasAColumnForEachSystem() {
    assertThat(report.table().replaceAll(" +", " ").lines())
        .contains(" detent quartz", "max, ms 200 2,000", "jobs - 1,000");
  }

  @Test
  void theChartsBarsAreInProportion() throws Exception {
    NodeList boxes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(Chart.draw(report).getBytes(UTF_8)))
            .getElementsByTagName("rect");
    assertThat(Stream.of(3, 4, 6).map(i -> ((Element) boxes.item(i)).getAttribute("width")))
        .containsExactly("57", "285", "570");
  }
}
