package dev.detent.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import dev.detent.schemas.read.Samples;
import dev.detent.schemas.write.ManifestWriter;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the published schemas to the records, so that neither can change without the other. */
class JsonSchemasTest {
  private static final Set<String> NOT_COMPONENTS =
      Set.of("version", "type", "apiVersion", "kind", "status", "expression");

  private static JsonNode load(String name) throws IOException {
    try (InputStream in = Json.class.getResourceAsStream(name + ".schema.json")) {
      return Json.MAPPER.readTree(in);
    }
  }

  private static JsonSchema validator(String name) throws IOException {
    return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(load(name));
  }

  @ParameterizedTest
  @CsvSource({
    "manifest, manifest.Manifest, false",
    "command, message.Command, false",
    "invocation, message.Invocation, true",
    "job-status, message.JobStatus, true",
    "event, message.Event, true"
  })
  void aSchemaHasExactlyTheFieldsAndConstantsOfItsRecords(
      String name, String type, boolean onlyDetentWrites) throws Exception {
    JsonNode schema = load(name);
    new Comparison(schema, onlyDetentWrites)
        .compare(Class.forName("dev.detent.schemas." + type), schema);
  }

  @Test
  void whatIsWrittenPassesAndNothingElseDoes() throws IOException {
    Instant at = Instant.EPOCH;
    Manifest manifest = Samples.valid(Samples.FULL).manifest();
    JobSpec job = ((JobConfig) manifest).spec().job();
    TaskStatus task =
        new TaskStatus("t", 0, 1, TaskStatus.Phase.FAILED, at, at, at, 1, "Error", "m", "out");
    check("manifest", ManifestWriter.tree(manifest), "kind");
    check("command", new Command.Backfill("1", at, at), "from");
    check(
        "command",
        new Command.Run(
            "1", "j", Map.of(), Map.of(), Map.of(), at, null, 0L, Map.of(), Map.of(), job),
        "id");
    check(
        "invocation",
        new Invocation.Start(
            "j", "u", Trigger.MANUAL, at, "n", null, Map.of("a", "b"), Map.of(), job),
        "spec");
    check(
        "job-status",
        new JobStatus(
            "j",
            "u",
            Trigger.SCHEDULE,
            at,
            at,
            JobPhase.RETRY_BACKOFF,
            null,
            null,
            new JobStatus.Progress(1, 0, 0, 0, 1),
            List.of(task),
            null),
        "version");
    check(
        "event",
        new Event.Rejected("k", at, null, List.of(new Problem("f", "c", 1)), true),
        "type");
    check("event", new Event.TaskEnded("k", at, "j", task), "task");
  }

  private static void check(String name, Object value, String needed) throws IOException {
    JsonSchema schema = validator(name);
    ObjectNode tree = (ObjectNode) Json.MAPPER.readTree(Json.bytes(value));
    assertThat(schema.validate(tree)).isEmpty();
    assertThat(schema.validate(tree.deepCopy().put("stray", 1))).isNotEmpty();
    assertThat(schema.validate(tree.deepCopy().<ObjectNode>without(needed))).isNotEmpty();
  }

  private record Comparison(JsonNode root, boolean onlyDetentWrites) {
    void compare(Type type, JsonNode node) {
      JsonNode schema = node.has("$ref") ? root.at(node.get("$ref").asText().substring(1)) : node;
      if (type instanceof ParameterizedType generic) {
        Type[] arguments = generic.getActualTypeArguments();
        compare(
            arguments[arguments.length - 1],
            schema.required(generic.getRawType() == List.class ? "items" : "additionalProperties"));
        return;
      }
      Class<?> raw = (Class<?>) type;
      if (raw.isEnum()) {
        assertThat(schema.get("enum"))
            .as(raw.getName())
            .isEqualTo(Json.MAPPER.<ArrayNode>valueToTree(raw.getEnumConstants()));
      } else if (raw.isRecord()) {
        compareRecord(raw, schema);
      } else if (raw.isSealed()) {
        compareVariants(raw, schema);
      } else if (!JsonNode.class.isAssignableFrom(raw)) {
        String expected =
            raw == boolean.class
                ? "boolean"
                : raw == String.class || raw == Instant.class ? "string" : "integer";
        assertThat(schema.path("type").asText("string")).as("%s", schema).isEqualTo(expected);
      }
    }

    private void compareVariants(Class<?> sealed, JsonNode schema) {
      List<Class<?>> variants = variants(sealed).toList();
      boolean wrapped = sealed == TaskTemplate.class;
      assertThat(schema.get(wrapped ? "properties" : "allOf"))
          .as(sealed.getName())
          .hasSameSizeAs(variants);
      for (Class<?> variant : variants) {
        String name = variant.getSimpleName().replaceAll("(Option|Template|Request)$", "");
        compare(
            variant,
            wrapped
                ? schema.get("properties").required(name.toLowerCase(Locale.ROOT))
                : root.get("definitions").required(name));
      }
    }

    private void compareRecord(Class<?> type, JsonNode schema) {
      Set<String> properties =
          schema
              .get("properties")
              .propertyStream()
              .map(Map.Entry::getKey)
              .collect(Collectors.toSet());
      List<String> required = schema.path("required").valueStream().map(JsonNode::asText).toList();
      for (RecordComponent component : type.getRecordComponents()) {
        String name = component.getName().replace("defaultValue", "default");
        assertThat(properties.remove(name)).as("the schema has %s.%s", type, name).isTrue();
        compare(component.getGenericType(), schema.get("properties").get(name));
        boolean always =
            !component.getAnnotatedType().isAnnotationPresent(Nullable.class)
                && !Set.of(List.class, Map.class, boolean.class).contains(component.getType());
        if (onlyDetentWrites && component.getType() != List.class) {
          assertThat(required.contains(name)).as("%s.%s is required", type, name).isEqualTo(always);
        }
      }
      assertThat(properties).as(type.getName()).isSubsetOf(NOT_COMPONENTS);
      assertThat(schema.path("additionalProperties").asBoolean(true))
          .as("%s is open", type)
          .isFalse();
    }

    private static Stream<Class<?>> variants(Class<?> type) {
      return type.isRecord()
          ? Stream.of(type)
          : Arrays.stream(type.getPermittedSubclasses()).flatMap(Comparison::variants).distinct();
    }
  }
}
