package dev.detent.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VersionedTest {
  private static final Instant NOON = Instant.parse("2027-01-01T12:00:00Z");

  @Test
  void onlyAWholeValuesOwnVersionCanMakeItNewer() throws IOException {
    String nested =
        "{\"type\":\"Remove\",\"x\":{\"version\":2},\"job\":\"j\",\"uid\":\"u\",\"version\":1}";
    assertThat(Versioned.read(nested.getBytes(UTF_8), Invocation.class))
        .isEqualTo(new Invocation.Remove("j", "u"));
    for (String broken :
        List.of(
            "{\"version\":2,",
            "[{\"version\":2}]",
            "{\"version\":\"2\"}",
            "{\"version\":99999999999}",
            "null",
            "")) {
      assertThatThrownBy(() -> Versioned.read(broken.getBytes(UTF_8), Invocation.class))
          .as(broken)
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  void anEventIsFlatJsonWithATypeAndAVersion() throws IOException {
    Event event = new Event.Skipped("default/a", NOON, NOON, NOON, 1, SkipReason.QUEUE_FULL, "");

    assertThat(Json.MAPPER.readTree(Json.bytes(event)))
        .isEqualTo(
            Json.MAPPER.readTree(
                """
            {"type": "Skipped", "version": 1, "key": "default/a", "at": "2027-01-01T12:00:00Z",
             "first": "2027-01-01T12:00:00Z", "last": "2027-01-01T12:00:00Z", "count": 1,
             "reason": "QueueFull", "message": ""}"""));
  }

  @Test
  void aStartComesBackAsItWasWritten() throws IOException {
    var pod =
        new TaskTemplate.PodTemplate(
            null, (ObjectNode) Json.MAPPER.readTree("{\"future\": [30, 0.5, {}, []]}"));
    var spec =
        new JobSpec(
            Map.of(), Map.of(), 1, 0, null, null, null, List.of(), 900, 0, 0, false, true, null,
            pod);
    var start =
        new Invocation.Start(
            "a-1",
            "u",
            Trigger.SCHEDULE,
            NOON,
            "default",
            null,
            Map.of("empty", ""),
            Map.of(),
            spec);

    assertThat(new String(Json.bytes(start), UTF_8)).doesNotContain("labels", "null", "false");
    assertThat(Versioned.read(Json.bytes(start), Invocation.class)).isEqualTo(start);
  }

  @Test
  void optionalPartsMayBeAbsent() throws IOException {
    assertThat(Versioned.read(Json.bytes(Command.Run.of("x")), Command.class))
        .isEqualTo(Command.Run.of("x"));
  }

  @Test
  void aMissingFieldIsNamed() {
    assertThatThrownBy(() -> read("{\"version\": 1, \"type\": \"Remove\", \"job\": \"a\"}"))
        .isInstanceOf(IOException.class)
        .hasMessage("uid: is required");
  }

  @Test
  void aLaterFormatIsNotMistakenForABrokenRecord() {
    assertThatThrownBy(() -> read("{\"version\": 2, \"type\": \"Other\"}"))
        .isInstanceOf(NewerFormatException.class)
        .hasMessageContaining("version 2");
  }

  private static Invocation read(String json) throws IOException {
    return Versioned.read(json.getBytes(UTF_8), Invocation.class);
  }
}
