package dev.detent.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class JsonSchemasTest {
  @Test
  void aReferenceIsReadFromTheFileBesideTheSchema() {
    JsonSchemas schema = JsonSchemas.resource("schemas/outer.json");

    assertThat(schema.violations(Json.object().put("count", 1))).isEmpty();
    assertThatThrownBy(() -> schema.assertValid(Json.object().put("count", "one")))
        .hasMessageContaining("/count");
  }
}
