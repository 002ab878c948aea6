package dev.detent.schemas.manifest;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one task is made from. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
@JsonSubTypes({
  @JsonSubTypes.Type(value = TaskTemplate.PodTemplate.class, name = "pod"),
  @JsonSubTypes.Type(value = TaskTemplate.ProcessTemplate.class, name = "process")
})
public sealed interface TaskTemplate {
  /**
   * Raw JSON, so that fields which no library here knows pass through. Copy it before changing it.
   */
  record PodTemplate(@Nullable JsonNode metadata, ObjectNode spec) implements TaskTemplate {
    public PodTemplate {
      // Jackson reads an absent tree as a null node.
      metadata = metadata == null || metadata.isNull() ? null : metadata;
    }
  }

  record ProcessTemplate(List<String> command, List<EnvVar> env, @Nullable String workingDir)
      implements TaskTemplate {}

  record EnvVar(String name, String value) {}
}
