package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.TaskTemplate;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Passes a Pod template through whole, and refuses only what no cluster would run. The API server
 * judges the rest, since it alone knows the fields of its release.
 */
final class PodTemplates {
  private static final List<String> POD_FIELDS =
      List.of(
          """
          activeDeadlineSeconds affinity automountServiceAccountToken containers dnsConfig dnsPolicy
          enableServiceLinks ephemeralContainers hostAliases hostIPC hostNetwork hostPID hostUsers
          hostname hostnameOverride imagePullSecrets initContainers nodeName nodeSelector os overhead
          preemptionPolicy priority priorityClassName readinessGates resourceClaims resources
          restartPolicy runtimeClassName schedulerName schedulingGates schedulingGroup securityContext
          serviceAccount serviceAccountName setHostnameAsFQDN shareProcessNamespace subdomain
          terminationGracePeriodSeconds tolerations topologySpreadConstraints volumes"""
              .split("\\s"));
  private static final List<String> CONTAINER_FIELDS =
      List.of(
          """
          args command env envFrom image imagePullPolicy lifecycle livenessProbe name ports
          readinessProbe resizePolicy resources restartPolicy restartPolicyRules securityContext
          startupProbe stdin stdinOnce terminationMessagePath terminationMessagePolicy tty
          volumeDevices volumeMounts workingDir"""
              .split("\\s"));

  /** Fields of a Job or a CronJob that are often indented too far. */
  private static final List<String> OUTER_FIELDS =
      List.of(
          "backoffLimit",
          "completions",
          "parallelism",
          "ttlSecondsAfterFinished",
          "concurrencyPolicy",
          "successfulJobsHistoryLimit",
          "failedJobsHistoryLimit",
          "startingDeadlineSeconds");

  private static final List<String> WORD_LISTS = List.of("command", "args");

  private PodTemplates() {}

  static TaskTemplate.PodTemplate read(Field pod) {
    Field metadata = pod.get("metadata").open();
    Formats.labels(metadata.get("labels"));
    Formats.annotations(metadata.get("annotations"));
    metadata.get("finalizers").list(Field::text);
    checkSpec(pod.get("spec").required().open());
    ObjectNode kept = copy(metadata.node());
    // Kubernetes reads a label or an annotation with no value as empty text.
    for (String map : List.of("labels", "annotations")) {
      if (kept.get(map) instanceof ObjectNode entries) {
        metadata
            .node()
            .path(map)
            .fieldNames()
            .forEachRemaining(key -> entries.putIfAbsent(key, entries.textNode("")));
      }
    }
    return new TaskTemplate.PodTemplate(kept.isEmpty() ? null : kept, copy(pod.get("spec").node()));
  }

  /** A Kubernetes controller takes only these three from a template's metadata. */
  static TaskTemplate.PodTemplate imported(Field pod) {
    TaskTemplate.PodTemplate template = read(pod);
    Field metadata = pod.get("metadata");
    ObjectMeta.acceptServerFields(metadata);
    warnOfStrays(
        metadata, metadata.asked().keySet(), "is not a field of metadata, and is dropped", true);
    ObjectNode kept =
        template.metadata() instanceof ObjectNode all
            ? all.retain("labels", "annotations", "finalizers")
            : null;
    return new TaskTemplate.PodTemplate(
        kept == null || kept.isEmpty() ? null : kept, template.spec());
  }

  static List<Field> containers(Field podSpec) {
    return Stream.of("initContainers", "containers")
        .flatMap(list -> podSpec.get(list).items().stream())
        .toList();
  }

  private static void checkSpec(Field spec) {
    if (spec.get("containers").required().items().isEmpty()) {
      spec.get("containers").refuse("needs at least one container");
    }
    Set<String> names = new HashSet<>();
    for (Field container : containers(spec)) {
      Field name = container.required().open().get("name");
      if (!names.add(Formats.plainName(name))) {
        name.refuse(Texts.quote(name.text()) + " is the name of an earlier container");
      }
      checkContainer(container);
    }
    Field restartPolicy = spec.get("restartPolicy");
    if (restartPolicy.text().equals("Always")) {
      restartPolicy.refuse("a Pod that restarts Always never finishes; use Never or OnFailure");
    }
    restartPolicy.oneOf("Never", "OnFailure");
    spec.get("nodeSelector").map(Field::text);
    spec.get("tolerations").list(toleration -> toleration.open().get("value").text());
    spec.get("activeDeadlineSeconds").integer(1, Integer.MAX_VALUE);
    warnOfStrays(
        spec, POD_FIELDS, "is no known field of a Pod, so the cluster may ignore it", false);
  }

  private static void checkContainer(Field container) {
    Field image = container.get("image");
    if (image.nonEmptyText().contains("{{")) {
      image.refuse(Texts.UNRENDERED);
    }
    WORD_LISTS.forEach(words -> container.get(words).items().forEach(Field::text));
    for (Field variable : container.get("env").items()) {
      variable.required().open().get("name").nonEmptyText();
      variable.get("value").text();
      warnOfStrays(
          variable,
          List.of("name", "value", "valueFrom"),
          "is no known field of a variable, so the cluster may ignore it",
          false);
    }
    warnOfStrays(
        container,
        CONTAINER_FIELDS,
        "is no known field of a container, so the cluster may ignore it",
        false);
  }

  /** A field that looks like no other may be a later Kubernetes' own, and draws no warning. */
  private static void warnOfStrays(
      Field map, Collection<String> known, String warning, boolean always) {
    List<String> strays =
        map.node()
            .propertyStream()
            .map(Map.Entry::getKey)
            .filter(key -> !known.contains(key))
            .limit(20)
            .toList();
    for (String key : strays) {
      boolean misplaced =
          Stream.of(POD_FIELDS, CONTAINER_FIELDS, OUTER_FIELDS)
              .anyMatch(fields -> fields.contains(key));
      String hint = misplaced ? "; check its indentation" : Field.suggest(key, known);
      if (always || !hint.isEmpty()) {
        map.get(key).warn(warning + hint);
      }
    }
  }

  /** Without the fields that are null, which kubectl does not send either. */
  private static ObjectNode copy(JsonNode map) {
    ObjectNode copy = JsonNodeFactory.instance.objectNode();
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      if (!entry.getValue().isNull()) {
        copy.set(entry.getKey(), copyValue(entry.getKey(), entry.getValue()));
      }
    }
    return copy;
  }

  private static JsonNode copyValue(String key, JsonNode value) {
    // Kubernetes reads a dash with nothing after it as an empty argument.
    if (value.isNull() && WORD_LISTS.contains(key)) {
      return JsonNodeFactory.instance.textNode("");
    }
    if (!value.isArray()) {
      return value.isObject() ? copy(value) : value;
    }
    ArrayNode copy = JsonNodeFactory.instance.arrayNode(value.size());
    value.forEach(item -> copy.add(copyValue(key, item)));
    return copy;
  }
}
