package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Pattern;

/** The checks of a real server that an executor's own work could fail. */
final class PodValidation {
  static final Pattern LABEL_VALUE = Pattern.compile("([A-Za-z0-9]([-\\w.]{0,61}[A-Za-z0-9])?)?");

  private static final String WORD = "[a-z0-9]([-a-z0-9]*[a-z0-9])?";
  private static final Pattern CONTAINER_NAME = Pattern.compile(WORD);
  private static final Pattern POD_NAME = Pattern.compile(WORD + "(\\." + WORD + ")*");
  private static final int MAX_ANNOTATION_BYTES = 256 << 10;

  private PodValidation() {}

  static void checkCreate(String namespace, JsonNode pod) {
    JsonNode metadata = pod.path("metadata");
    String name = Pods.name(pod);
    if (!metadata.path("namespace").asText(namespace).equals(namespace)) {
      throw ApiError.badRequest(
          "the namespace of the provided object does not match the namespace sent on the request");
    }
    if (name.length() > 253 || !POD_NAME.matcher(name).matches()) {
      throw ApiError.invalid(name, "metadata.name", invalidValue(name));
    }
    checkMetadata(name, metadata);
    checkContainers(name, pod.path("spec").path("containers"));
    if (metadata.has("resourceVersion")) {
      throw new ApiError(500, "", "resourceVersion should not be set on objects to be created");
    }
  }

  static void checkUpdate(JsonNode before, JsonNode after) {
    String name = Pods.name(before);
    if (!after.at("/metadata/resourceVersion").equals(before.at("/metadata/resourceVersion"))) {
      throw ApiError.conflict(name, "the object has been modified");
    }
    if (!Pods.uid(after).equals(Pods.uid(before))) {
      throw ApiError.invalid(
          name, "metadata.uid", invalidValue(Pods.uid(after)) + ": field is immutable");
    }
    if (!after.path("spec").equals(before.path("spec"))) {
      throw ApiError.invalid(name, "spec", "Forbidden: pod updates may not change fields");
    }
    if (Pods.grace(before) >= 0 && !finalizers(before).containsAll(finalizers(after))) {
      throw ApiError.invalid(
          name,
          "metadata.finalizers",
          "Forbidden: no new finalizers can be added if the object is being deleted");
    }
    checkMetadata(name, after.path("metadata"));
  }

  private static void checkMetadata(String name, JsonNode metadata) {
    for (JsonNode label : metadata.path("labels")) {
      if (!LABEL_VALUE.matcher(label.asText()).matches()) {
        throw ApiError.invalid(name, "metadata.labels", invalidValue(label.asText()));
      }
    }
    int size = 0;
    for (var annotation : metadata.path("annotations").properties()) {
      size += annotation.getKey().length() + annotation.getValue().asText().length();
    }
    if (size > MAX_ANNOTATION_BYTES) {
      throw ApiError.invalid(name, "metadata.annotations", "Too long");
    }
    JsonNode finalizers = metadata.path("finalizers");
    for (int i = 0; i < finalizers.size(); i++) {
      String finalizer = finalizers.path(i).asText();
      if (!finalizer.contains("/")) {
        throw ApiError.invalid(name, "metadata.finalizers[" + i + "]", invalidValue(finalizer));
      }
    }
  }

  private static void checkContainers(String name, JsonNode containers) {
    if (containers.isEmpty()) {
      throw ApiError.invalid(name, "spec.containers", "Required value");
    }
    for (int i = 0; i < containers.size(); i++) {
      String container = containers.path(i).path("name").asText();
      if (!CONTAINER_NAME.matcher(container).matches()) {
        throw ApiError.invalid(name, "spec.containers[" + i + "].name", invalidValue(container));
      }
      if (containers.path(i).path("image").asText().isEmpty()) {
        throw ApiError.invalid(name, "spec.containers[" + i + "].image", "Required value");
      }
    }
  }

  private static List<JsonNode> finalizers(JsonNode pod) {
    return pod.at("/metadata/finalizers").valueStream().toList();
  }

  private static String invalidValue(String value) {
    return "Invalid value: \"" + value + "\"";
  }
}
