package dev.detent.schemas.convert;

import static dev.detent.schemas.read.Samples.documents;
import static dev.detent.schemas.read.Samples.valid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import dev.detent.schemas.write.ManifestWriter;
import dev.detent.schemas.write.Yamls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Manifests that other people published. They are only ever read: their commands are never run. */
class PublicManifestsTest {
  @TestFactory
  List<DynamicTest> eachFileConvertsToAValidPodAndConvertsAgainToItself() throws IOException {
    String folder = System.getenv("DETENT_CASES");
    assumeTrue(folder != null, "DETENT_CASES names no folder of cases");
    JsonSchema pods =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
            .getSchema(Files.readString(Path.of(folder, "pod.schema.json")));
    try (Stream<Path> all = Files.walk(Path.of(folder, "manifests"))) {
      List<Path> files =
          all.filter(file -> file.toString().matches(".*\\.(ya?ml|json)")).sorted().toList();
      assertThat(files).isNotEmpty();
      return files.stream()
          .map(
              file ->
                  DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file, pods)))
          .toList();
    }
  }

  private static void check(Path file, JsonSchema pods) throws IOException {
    int converted = 0;
    for (Document document : documents(Files.readAllBytes(file))) {
      Reading reading = ManifestReader.read(document, null);
      assertThat(reading).isNotInstanceOf(Reading.Invalid.class);
      if (reading instanceof Reading.Valid valid) {
        converted++;
        ObjectNode tree = ManifestWriter.tree(valid.manifest());
        JsonNode pod = tree.at("/spec/job/taskTemplate/pod");
        if (!pod.isMissingNode()) {
          assertThat(pods.validate(pod)).isEmpty();
        }
        if (document.tree().path("kind").asText().equals("CronJob")) {
          assertThat(pod.get("spec"))
              .isEqualTo(withoutNulls(document.tree().at("/spec/jobTemplate/spec/template/spec")));
        }
        assertThat(valid(Yamls.print(tree)).manifest()).isEqualTo(valid.manifest());
      }
    }
    assertThat(converted).isPositive();
  }

  private static JsonNode withoutNulls(JsonNode node) {
    node.forEach(PublicManifestsTest::withoutNulls);
    return node instanceof ObjectNode map ? map.removeNulls() : node;
  }
}
