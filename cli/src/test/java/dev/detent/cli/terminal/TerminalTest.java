package dev.detent.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.Documents;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TerminalTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @Property(seed = "1", tries = 300)
  void noTextPutsAControlCharacterOnTheTerminal(@ForAll String text) {
    assertThat(Printable.line("\u001b[2J\u009b\u202e\r\n" + text))
        .doesNotContainPattern("[\\p{Cc}\\p{Cf}]");
  }

  @Test
  void outputLosesItsColoursAndIsSetOff() {
    assertThat(Printable.output("\u001b[31mred\u001b[0m\r\nnaïve\n"))
        .containsExactly("    | red", "    | naïve");
  }

  @Test
  void aDateRunsFromItsFirstSecondToItsLastInTheZone() {
    assertThat(Times.parse("2027-03-28", BERLIN, Times.Edge.START))
        .contains(Instant.parse("2027-03-27T23:00:00Z"));
    assertThat(Times.parse("2027-03-28", BERLIN, Times.Edge.END))
        .contains(Instant.parse("2027-03-28T21:59:59Z"));
  }

  @Test
  void anOffsetWinsOverTheZone() {
    assertThat(Times.parse("2027-01-31t09:00:00-05:00", BERLIN, Times.Edge.END))
        .contains(Instant.parse("2027-01-31T14:00:00Z"));
    assertThat(Times.parse("2027-01-31 09:00", BERLIN, Times.Edge.END))
        .contains(Instant.parse("2027-01-31T08:00:00Z"));
    assertThat(Times.parse("2027-02-30", BERLIN, Times.Edge.END)).isEmpty();
  }

  @Test
  void anAgeIsReadAndWrittenAlike() {
    for (String age : List.of("45s", "4m10s", "1h30m", "2d", "3d2h")) {
      assertThat(Times.age(age).map(Times::span)).contains(age);
    }
    assertThat(Times.age("")).isEmpty();
  }

  @Test
  void aLongOutageIsOneLineWithItsRangeAndReason() {
    Instant first = Instant.parse("2027-01-31T02:00:00Z");
    Event skipped =
        new Event.Skipped(
            "ops/a",
            first.plusMillis(7_200_250),
            first,
            first.plusSeconds(3600),
            61,
            SkipReason.PAUSED,
            "two\nlines");

    assertThat(EventLines.line(skipped))
        .isEqualTo(
            "2027-01-31T04:00:00Z  ops/a  Skipped    61 slots from 2027-01-31T02:00:00Z to 2027-01-31T03:00:00Z (Paused): two lines");
  }

  @Test
  void aListOfAnyLengthReadsBackAsItsValues() throws IOException {
    ObjectNode value =
        Json.MAPPER.createObjectNode().put("kind", "A").put("script", "a\n\n  b\n\n");
    for (Trees.Format format : Trees.Format.values()) {
      for (Trees.Shape shape : List.of(Trees.Shape.ARRAY, Trees.Shape.ITEMS)) {
        for (int count = 0; count < 3; count++) {
          StringWriter text = new StringWriter();
          try (Trees trees = new Trees(new PrintWriter(text), format, shape)) {
            Collections.nCopies(count, value).forEach(trees::add);
          }
          List<JsonNode> read = new ArrayList<>();
          Documents documents =
              Documents.read(new ByteArrayInputStream(text.toString().getBytes(UTF_8)));
          for (Document document = documents.next();
              document != null;
              document = documents.next()) {
            read.add(document.tree());
          }
          assertThat(read).as(text.toString()).isEqualTo(Collections.nCopies(count, value));
        }
      }
    }
  }
}
