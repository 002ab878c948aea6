package dev.detent.e2e.cli;

import static dev.detent.e2e.cli.SharedDev.jobConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.JsonSchemas;
import dev.detent.testkit.Tools;
import dev.detent.testkit.TopicReader;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The topics as public API: what any producer may write, and what the services really write. */
@ExtendWith(SharedDev.class)
class TopicsTest {
  private static Dev dev;

  @BeforeAll
  static void connect(Dev shared) {
    dev = shared;
  }

  @Test
  void recordsFromKcatCreateEditAndDeleteAJobConfig() {
    produce(
        """
        {"apiVersion": "detent.dev/v1", "kind": "JobConfig", "metadata": {"name": "kcat"},
         "spec": {"schedule": {"expression": "@every 1s"},
                  "job": {"taskTemplate": {"process": {"command": ["echo", "from JSON"]}}}}}
        """);
    dev.process().awaitOutput("\\| from JSON");

    produce(jobConfig("kcat", "@every 1s", "echo from YAML"));
    dev.process().awaitOutput("(?s)default/kcat +Configured.*\\| from YAML");

    produce("{broken");
    dev.process().awaitOutput("(?s)default/kcat +Rejected.*default/kcat +Started.*\\| from YAML");

    produce("");
    dev.process().awaitOutput("default/kcat +Deleted");
    assertThat(dev.client().run("get", "jobconfig", "kcat").exitCode()).isEqualTo(1);
  }

  @Test
  void whatTheServicesWriteMatchesTheSchemas() {
    dev.client().run("run", "furiko", "--wait").ok();
    Map<String, String> schemas =
        Map.of(
            "jobconfigs",
            "manifest",
            "commands",
            "command",
            "invocations",
            "invocation",
            "job-status",
            "job-status",
            "events",
            "event");

    schemas.forEach(
        (topic, name) -> {
          JsonSchemas schema =
              JsonSchemas.file(
                  Distribution.ROOT.resolve("cli/target/detent/schemas/" + name + ".schema.json"));
          try (TopicReader reader = new TopicReader(dev.bootstrapServers(), "detent." + topic)) {
            await()
                .atMost(Running.PATIENCE)
                .until(() -> !reader.values("default/furiko").isEmpty());
            reader.records().stream()
                .filter(
                    entry ->
                        !entry.value().isNull()
                            && !(topic.equals("jobconfigs") && entry.key().equals("default/kcat")))
                .forEach(entry -> schema.assertValid(entry.value()));
          }
        });
  }

  /** An empty value is sent as a null. */
  private static void produce(String value) {
    ProcessBuilder kcat =
        new ProcessBuilder(
            Tools.require("kcat").toString(),
            "-P",
            "-b",
            dev.bootstrapServers(),
            "-t",
            "detent.jobconfigs",
            "-K",
            "|",
            "-D",
            "~",
            "-Z");
    try (Running producer = Running.start(kcat, "default/kcat|" + value + "~")) {
      producer.awaitExit().ok();
    }
  }
}
