package dev.detent.cron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** What robfig/cron and Furiko answered, from the folder that DETENT_CASES names. */
class RecordedCasesTest {
  /** Kinds that one library refuses and Detent reads on purpose. */
  private static final Set<String> ACCEPTED_HERE = Set.of("unsupported", "hash-invalid");

  @TestFactory
  Stream<DynamicTest> kubernetesExpressionsFireAsInKubernetes() throws IOException {
    return cases("kubernetes", (c, kind) -> check(c, kind, c.get("expr").asText(), "next"));
  }

  @TestFactory
  Stream<DynamicTest> furikoExpressionsFireAsInFurikoOrTheDifferenceIsNamed() throws IOException {
    return cases(
        "furiko",
        (c, kind) -> {
          String expression = c.get("expr").asText();
          if (kind.equals("quirk")) {
            checkDifferenceIsNamed(c, "next");
          } else {
            check(c, kind, Schedule.fromFuriko(expression), "next");
            assertThat(c.has("next") ? Schedule.furikoDifferences(expression) : List.of())
                .isEmpty();
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> kubernetesIsRightWhereTheyDisagree() throws IOException {
    return cases(
        "disagreements",
        (c, kind) -> {
          check(c, kind, c.get("expr").asText(), "kubernetes");
          if (!kind.equals("horizon")) {
            checkDifferenceIsNamed(c, "furiko");
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> clockChangesFollowTheRule() throws IOException {
    return cases("dst", (c, kind) -> check(c, kind, c.get("expr").asText(), "expected"));
  }

  private static void check(JsonNode c, String kind, String expression, String answer)
      throws ScheduleException {
    if (!c.has("invalid")) {
      assertThat(next(c, expression)).isEqualTo(instants(c.get(answer)));
    } else if (expression.matches("@[a-zA-Z]*[A-Z][a-zA-Z]*")) {
      assertThat(next(c, expression)).isEqualTo(next(c, expression.toLowerCase(Locale.ROOT)));
    } else if (ACCEPTED_HERE.contains(kind)) {
      assertThat(next(c, Schedule.fromFuriko(expression))).isNotEmpty();
    } else {
      assertThatThrownBy(() -> next(c, expression)).isInstanceOf(ScheduleException.class);
      assertThatThrownBy(() -> next(c, c.get("expr").asText()))
          .isInstanceOf(ScheduleException.class);
    }
  }

  private static void checkDifferenceIsNamed(JsonNode c, String answer) throws ScheduleException {
    String expression = c.get("expr").asText();
    boolean same = next(c, Schedule.fromFuriko(expression)).equals(instants(c.get(answer)));
    assertThat(same || !Schedule.furikoDifferences(expression).isEmpty()).isTrue();
  }

  private static List<Instant> next(JsonNode c, String expression) throws ScheduleException {
    ZoneId zone = TimeZones.parse(c.path("zone").asText("UTC"));
    return Schedule.parse(expression, zone, c.path("name").asText("default/job"))
        .next(Instant.parse(c.path("from").asText("2021-01-01T00:00:00Z")), 5);
  }

  private static List<Instant> instants(JsonNode list) {
    return list.valueStream().map(time -> Instant.parse(time.asText())).toList();
  }

  private interface Check {
    void run(JsonNode recorded, String kind) throws ScheduleException;
  }

  private static Stream<DynamicTest> cases(String file, Check check) throws IOException {
    String folder = System.getenv("DETENT_CASES");
    assumeTrue(folder != null, "DETENT_CASES does not name a folder of recorded cases");
    ObjectMapper json = new ObjectMapper();
    List<DynamicTest> tests = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(folder, "cron", file + ".jsonl"))) {
      JsonNode recorded = json.readTree(line);
      String id = recorded.get("id").asText();
      String kind = id.substring(id.indexOf('-') + 1, id.lastIndexOf('-'));
      tests.add(
          DynamicTest.dynamicTest(
              id + " " + recorded.get("expr"), () -> check.run(recorded, kind)));
    }
    assertThat(tests).isNotEmpty();
    return tests.stream();
  }
}
