package dev.detent.schemas.read;

import static dev.detent.schemas.read.Samples.CRON_JOB;
import static dev.detent.schemas.read.Samples.documents;
import static dev.detent.schemas.read.Samples.tree;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
  private static List<String> names(String text) {
    return documents(text).stream()
        .map(
            d ->
                d.faults().isEmpty()
                    ? d.tree().path("n").asText()
                    : "fault@" + d.faults().get(0).line())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void everyUnicodeEncodingReadsAlikeWithOrWithoutItsMark(String encoding) {
    for (String mark : List.of("", "\uFEFF")) {
      byte[] saved = (mark + CRON_JOB.replace("\n", "\r\n")).getBytes(Charset.forName(encoding));
      assertThat(documents(saved))
          .extracting(Document::tree)
          .containsExactly((ObjectNode) tree(CRON_JOB));
    }
  }

  @Test
  void aScriptKeepsItsLastNewlineWhenTheFileHasNone() {
    assertThat(tree(CRON_JOB.stripTrailing())).isEqualTo(tree(CRON_JOB));
  }

  @Test
  void aWideCharacterSurvivesAtAnyPlaceInABuffer() {
    for (int padding = 1000; padding < 1050; padding++) {
      String text = "x".repeat(padding) + "🙂".repeat(1500);
      assertThat(tree("a: " + text).path("a").asText()).isEqualTo(text);
    }
  }

  @Test
  void aLegacyCodePageIsNamedWithItsLine() {
    Problem fault =
        documents(CRON_JOB.getBytes(Charset.forName("windows-1252"))).get(0).faults().get(0);
    assertThat(fault.cause()).contains("legacy code page");
    assertThat(fault.line()).isEqualTo(17);
  }

  @Test
  void yamlJsonArraysAndListsShareAFile() {
    assertThat(
            names(
                """
                %YAML 1.1
                ---
                # nothing
                --- # nor here
                n: a
                ...
                \uFEFF---
                {"n": "b"}{"n": "c"}
                # between
                ---
                [{"n": "d"},
                \t{"n": "e"}]
                --- {n: f}
                ---
                apiVersion: v1
                items:
                - &first {n: g}
                - {<<: *first}
                kind: List
                ---
                {"kind": "List", "items": []}
                ---
                """))
        .containsExactly("a", "b", "c", "d", "e", "f", "g", "g");
  }

  @Test
  void theItemsOfATypedListTakeItsKind() {
    Document item =
        documents(
                "{\"kind\": \"CronJobList\", \"apiVersion\": \"batch/v1\", \"items\": [{\"spec\": {}}]}")
            .get(0);
    assertThat(item.tree()).isEqualTo(tree("{apiVersion: batch/v1, kind: CronJob, spec: {}}"));
  }

  @Test
  void aFaultCostsOnlyItsOwnDocument() {
    assertThat(
            names(
                "n: a\n---\nn: [\n---\nn: b\n---\n{\"n\": }\n---\nitems:\n- {n: c, n: c}\n- {n: d}"))
        .containsExactly("a", "fault@4", "b", "fault@7", "fault@10", "d");
  }

  @Test
  void aCommentInJsonIsNamed() {
    for (String text : List.of("// note\n{\"a\": 1}", "{\n// note\n\"a\": 1}")) {
      assertThat(documents(text).get(0).faults().get(0).cause()).contains("JSON", "comment");
    }
  }

  @Test
  void aBrokenListSaysThatItsRestWasNotRead() {
    assertThat(documents("items:\n- {n: a}\n- {n: @}\n- {n: b}").get(1).faults().get(0).cause())
        .endsWith("(the rest of this list was not read)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          0644 => 420
          0o17 => 15
          0x1F => 31
          -0b11 => -3
          1_000 => 1000
          08 => 8
          1e3 => 1000
          1.0 => 1
          .5 => 0.5
          4294967296 => 4294967296
          yes => true
          Off => false
          n => false
          yEs => "yEs"
          ~ => null
          "5" => "5"
          !!str 5 => "5"
          !!binary aGk= => "hi"
          2027-01-01 => "2027-01-01"
          12:30 => "12:30"
          1.2.3 => "1.2.3"
          100m => "100m"
          "a\\/b" => "a/b"
          """)
  void scalarsMeanWhatTheyMeanToKubectl(String yaml, String json) throws IOException {
    assertThat(tree("v: " + yaml).get("v")).isEqualTo(Json.MAPPER.readTree(json));
  }

  @Test
  void aTabSeparatesTokensAndStaysInsideAValue() {
    assertThat(tree("a:\t\"1\t2\"\t# note\nb:\tx\ty\t\nc: |\t\n  \tp\tq\n").toString())
        .isEqualTo("{\"a\":\"1\\t2\",\"b\":\"x\\ty\",\"c\":\"\\tp\\tq\\n\"}");
  }

  @Test
  void aMapsOwnKeysWinOverMergedOnesAndEarlierSourcesOverLater() {
    assertThat(
            tree("a: &a {p: 1, q: 1, r: 1}\nb: &b {r: 2, s: 2}\nc: {p: 3, <<: [*a, *b], q: 3}")
                .get("c"))
        .isEqualTo(tree("{p: 3, q: 3, r: 1, s: 2}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          schedule: */5 * * * * => put it in quotes, as in "*/5 * * * *"
          schedule: * * * * * => put it in quotes, as in "*/5 * * * *"
          schedule: @daily => put it in quotes, as in "@daily"
          name: {{ .Values.name }} => unrendered Helm template
          name: {{ include "a" . }}-b => unrendered Helm template
          {{- if .Values.on }} => unrendered Helm template
          first: again => first: duplicate key; it is also on line 1
          name: *missing => no anchor "&missing"
          name: !vault secret => the YAML tag "!vault"
          name: "open => never closed
          name:\u00A0a => no-break space
          """)
  void anAmbiguousLineGetsItsCause(String line, String cause) {
    Problem fault = documents("first: 1\n" + line + "\nlast: 1\n").get(0).faults().get(0);
    assertThat(fault.toString()).contains(cause);
    assertThat(fault.line()).isEqualTo(2);
  }

  @Test
  void aFieldsLineIsItsOwnOrThatOfTheNearestAroundIt() {
    Document document =
        documents("a: 1\n---\nlabels:\n  x: 1\n  x.io/y: 2\nlist:\n- k: 1\n- k: 2\n  m: 3\n")
            .get(1);
    assertThat(
            Stream.of("", "labels.x.io/y", "list[1].m", "list[1].absent", "absent")
                .map(document::lineOf))
        .containsExactly(3, 5, 9, 8, 3);
  }

  @Test
  void onlyTheStreamItselfCanMakeReadingThrow() {
    InputStream failing =
        new SequenceInputStream(
            new ByteArrayInputStream(("a: 1\n" + "# comment\n".repeat(2000)).getBytes(UTF_8)),
            new PipedInputStream());
    assertThatThrownBy(() -> Documents.read(failing).next()).isInstanceOf(IOException.class);
  }
}
