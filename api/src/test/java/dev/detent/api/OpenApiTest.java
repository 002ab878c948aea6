package dev.detent.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.ApiError;
import dev.detent.api.model.ApplyReply;
import dev.detent.api.model.CommandReply;
import dev.detent.api.model.Condition;
import dev.detent.api.model.EventList;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigList;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.api.model.JobList;
import dev.detent.api.model.NextSlots;
import dev.detent.api.model.Overview;
import dev.detent.api.model.WatchLine;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  private static JsonNode document;
  private static List<String> routes;

  @BeforeAll
  static void fetch() throws Exception {
    try (Server server = Server.forBoth(ServerSettings.onLoopback(0))) {
      document = new Client(server.url(), null).get("openapi.json").as(JsonNode.class);
      routes =
          server.routes().all().stream()
              .filter(route -> !route.path().matches("/|/web/.*|/internal/.*"))
              .map(route -> route.method().name() + " " + route.path())
              .toList();
    }
  }

  @Test
  void describesEveryRouteAndNoOther() {
    List<String> described = new ArrayList<>();
    document
        .path("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, any) -> described.add(method.toUpperCase(Locale.ROOT) + " " + path)));
    assertThat(described).containsExactlyInAnyOrderElementsOf(routes);
  }

  @Test
  void everyReferenceResolves() {
    assertThat(document.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(reference -> !document.at(reference.substring(1)).isMissingNode());
  }

  @Test
  void schemasHaveTheFieldsOfTheirRecords() {
    for (Class<?> type :
        List.of(
            ApiError.class,
            ApplyReply.class,
            CommandReply.class,
            EventList.class,
            Job.class,
            JobConfigDetail.class,
            JobConfigList.class,
            JobConfigStatus.class,
            JobList.class,
            NextSlots.class,
            Overview.class,
            Problem.class,
            TaskStatus.class,
            WatchLine.class,
            Command.Kill.class,
            Command.Pause.class,
            Command.Resume.class,
            Command.Backfill.class)) {
      assertThat(schema(type).path("properties").fieldNames())
          .toIterable()
          .containsExactlyElementsOf(
              Stream.of(type.getRecordComponents()).map(OpenApiTest::nameOf).toList());
    }
    for (Class<? extends Enum<?>> type : List.of(JobPhase.class, Condition.class)) {
      assertThat(schema(type).path("enum"))
          .isEqualTo(Json.MAPPER.valueToTree(type.getEnumConstants()));
    }
  }

  private static JsonNode schema(Class<?> type) {
    return document.at("/components/schemas/" + type.getSimpleName());
  }

  private static String nameOf(RecordComponent component) {
    JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
    return renamed == null ? component.getName() : renamed.value();
  }
}
