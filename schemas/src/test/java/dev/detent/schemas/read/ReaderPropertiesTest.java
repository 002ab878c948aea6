package dev.detent.schemas.read;

import static dev.detent.schemas.read.Samples.CRON_JOB;
import static dev.detent.schemas.read.Samples.FULL;
import static dev.detent.schemas.read.Samples.PROCESS;
import static dev.detent.schemas.read.Samples.converted;
import static dev.detent.schemas.read.Samples.documents;
import static dev.detent.schemas.read.Samples.tree;
import static dev.detent.schemas.read.Samples.valid;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.write.ManifestWriter;
import dev.detent.schemas.write.Yamls;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ReaderPropertiesTest {
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\n",
          " ",
          "  ",
          "\t",
          "\r",
          ": ",
          "- ",
          "? ",
          "{",
          "}",
          "[",
          "]",
          ",",
          "\"",
          "'",
          "\\",
          "#",
          "&a ",
          "*a",
          "<<: ",
          "<<",
          "!",
          "!!int ",
          "|",
          ">",
          "---",
          "...",
          "%",
          "{{",
          "items:",
          "kind: List",
          "0",
          "-",
          ".",
          "1e3",
          "0x",
          "_",
          "no",
          "~",
          "a",
          "é",
          "🙂",
          "\\U",
          "\\x",
          "\uFEFF",
          "\u2028",
          "\u0085",
          "\u00A0",
          "\0",
          "${job.",
          "@",
          "=");
  private static final String FURIKO =
      """
      apiVersion: execution.furiko.io/v1alpha1
      kind: JobConfig
      metadata: {name: a}
      spec:
        concurrency: {policy: Forbid}
        schedule: {cron: {expressions: [H 2 * * 5-7 *], timezone: Europe/Rome}, constraints: {notBefore: "2027-01-01T00:00:00Z"}}
        template:
          spec:
            parallelism: {withKeys: [a]}
            taskTemplate: {pod: {spec: {containers: [{name: a, image: "b${option.x}", env: [{name: A, value: b}]}]}}}
      """;
  private static final List<String> SEEDS =
      List.of(
          FULL,
          FURIKO,
          converted(FULL).toPrettyString(),
          CRON_JOB.replace(
              "      template:",
              "      completions: 2\n      parallelism: 2\n      completionMode: Indexed\n      backoffLimitPerIndex: 1\n      template:"),
          "{apiVersion: execution.furiko.io/v1alpha1, kind: Job, metadata: {generateName: a-}, spec: {configName: c, optionValues: 'a: [b]'}}",
          "{apiVersion: detent.dev/v1, kind: Job, metadata: {name: a}, spec: {substitutions: {a: b}, job: {"
              + PROCESS
              + "}}}",
          "{type: run, id: a, optionValues: {a: b}, startAfter: '2027-01-01T00:00:00Z'}");
  private static final JsonNode ODD_VALUES =
      tree("v: [~, '', ' ', x, -1, 0, 1, 2, 2147483647, 9e18, 0.5, true, [], [~], [[]], [a], [{}], {}, {a: ~}, {'': []}, '@every 1s', 'TZ=UTC', '${task.x}']")
          .get("v");

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(PIECES).list().ofMaxSize(12).map(pieces -> String.join("", pieces));
  }

  @Property(seed = "41", tries = 500)
  void anyBytesGetAnAnswer(@ForAll byte[] bytes) {
    readEveryWay(bytes);
  }

  @Property(seed = "42", tries = 3000)
  void anyEditOfTheTextGetsAnAnswer(@ForAll("texts") String insert, @ForAll long seed) {
    Random random = new Random(seed + insert.hashCode());
    StringBuilder text =
        new StringBuilder(random.nextInt(8) == 0 ? "" : SEEDS.get(random.nextInt(SEEDS.size())));
    int at = random.nextInt(text.length() + 1);
    readEveryWay(text.replace(at, at + random.nextInt(4), insert).toString().getBytes(UTF_8));
  }

  @Test
  void anyValueInAnyPlaceGetsAnAnswer() {
    for (String seed : SEEDS) {
      JsonNode root = tree(seed);
      replaceEach(root, () -> readEveryWay(Json.bytes(root)));
    }
  }

  @Property(seed = "43", tries = 3000)
  void anyTextIsPrintedSoThatItReadsBack(
      @ForAll("texts") String key, @ForAll("texts") String value) {
    ObjectNode tree = Json.MAPPER.createObjectNode().put("first", value);
    tree.putObject("nested").putArray(key).add(value).add(key);
    assertThat(documents(Yamls.print(tree) + "---\n" + Yamls.print(tree)))
        .extracting(Document::tree)
        .containsExactly(tree, tree);
  }

  private static void replaceEach(JsonNode node, Runnable check) {
    if (node instanceof ObjectNode map) {
      map.properties().forEach(entry -> tryEach(entry.getValue(), entry::setValue, check));
    } else if (node instanceof ArrayNode list) {
      IntStream.range(0, list.size())
          .forEach(i -> tryEach(list.get(i), value -> list.set(i, value), check));
    }
  }

  private static void tryEach(JsonNode original, Consumer<JsonNode> place, Runnable check) {
    for (JsonNode odd : ODD_VALUES) {
      place.accept(odd);
      check.run();
    }
    place.accept(original);
    replaceEach(original, check);
  }

  /**
   * A refusal has a cause and a line, and whatever is taken is written so that it reads back equal.
   */
  private static void readEveryWay(byte[] bytes) {
    for (Document document : documents(bytes)) {
      Reading reading = ManifestReader.read(document, null);
      if (reading instanceof Reading.Valid valid) {
        assertThat(valid(Yamls.print(ManifestWriter.tree(valid.manifest()))).manifest())
            .isEqualTo(valid.manifest());
      } else if (reading instanceof Reading.Invalid invalid) {
        assertThat(invalid.problems())
            .isNotEmpty()
            .allMatch(problem -> !problem.cause().isEmpty() && problem.line() > 0);
      }
    }
    try {
      Command command = CommandReader.read(bytes);
      assertThat(command.id()).isNotEmpty();
    } catch (Refusal refusal) {
      assertThat(refusal.problems()).isNotEmpty();
    }
  }
}
