package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.values.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Furiko's job template, by its source and by its manual, which differ. */
final class FurikoJobSpec {
  private static final String EMPTY_IN_FURIKO = " has a value here; Furiko leaves it empty";
  private static final Map<String, String> DIFFERENCES =
      Map.of(
          "task.retry_index",
              " counts from 1 here, as Furiko's manual says; Furiko itself counts from 0",
          "jobconfig.cron_schedule", EMPTY_IN_FURIKO,
          "jobconfig.cron_timezone", EMPTY_IN_FURIKO,
          "job.scheduled_time", EMPTY_IN_FURIKO);

  private FurikoJobSpec() {}

  static JobSpec read(
      Field job, @Nullable Field metadata, List<Option> options, Set<String> substituted) {
    Field pod = job.get("taskTemplate").required().get("pod").required();
    Map<String, String> labels =
        metadata == null ? Map.of() : Formats.labels(metadata.get("labels"));
    Map<String, String> annotations =
        metadata == null ? Map.of() : Formats.annotations(metadata.get("annotations"));
    if (metadata != null) {
      ObjectMeta.acceptServerFields(metadata);
    }
    int maxAttempts = job.get("maxAttempts").integer(1, Integer.MAX_VALUE);
    long delay = job.get("retryDelaySeconds").seconds(0);
    long pending = pendingTimeout(job);
    long running = enforced(job.get("runningTimeoutSeconds"));
    long whole = enforced(job.get("jobTimeoutSeconds"));
    boolean forbidForce = job.get("forbidTaskForceDeletion").flag();
    Parallelism parallelism = job.get("parallelism").ifPresent(Indexes::furiko);
    Function<TaskTemplate, JobSpec> around =
        template ->
            new JobSpec(
                labels,
                annotations,
                maxAttempts,
                delay,
                null,
                null,
                null,
                List.of(),
                pending,
                running,
                whole,
                forbidForce,
                false,
                parallelism,
                template);

    JobSpec written = around.apply(PodTemplates.imported(pod));
    warnOfDifferences(pod.get("spec"), substituted);
    Variables.Findings variables = Variables.check(written, options, job.path(), substituted);
    variables.warnings().forEach(job.findings()::warn);
    for (Problem unknown : variables.errors()) {
      job.findings()
          .warn(new Problem(unknown.field(), "left empty, as in Furiko: " + unknown.cause()));
    }
    if (variables.errors().isEmpty()) {
      return written;
    }
    JobSpec emptied = around.apply(Variables.withoutUnknown(written, options, substituted));
    // Taking one variable out of the middle of another can leave a new one that has no value.
    Variables.check(emptied, options, job.path(), substituted)
        .errors()
        .forEach(job.findings()::refuse);
    refuseEmptyImages(pod.get("spec"), ((TaskTemplate.PodTemplate) emptied.taskTemplate()).spec());
    return emptied;
  }

  private static void refuseEmptyImages(Field podSpec, JsonNode emptied) {
    for (String list : List.of("initContainers", "containers")) {
      List<Field> containers = podSpec.get(list).items();
      for (int i = 0; i < containers.size(); i++) {
        if (emptied.path(list).path(i).path("image").asText().isEmpty()) {
          containers.get(i).get("image").refuse("is empty, because its variables have no value");
        }
      }
    }
  }

  private static long pendingTimeout(Field job) {
    long inManual =
        job.get("pendingTimeoutSeconds").seconds(JobSpec.DEFAULT_PENDING_TIMEOUT_SECONDS);
    long inSource = job.get("taskPendingTimeoutSeconds").seconds(inManual);
    if (job.get("pendingTimeoutSeconds").present() && inManual != inSource) {
      job.get("pendingTimeoutSeconds")
          .warn("is dropped: as in Furiko, taskPendingTimeoutSeconds is the one that counts");
    }
    return inSource;
  }

  private static long enforced(Field timeout) {
    long seconds = timeout.seconds(0);
    if (seconds > 0) {
      timeout.warn("is enforced here; Furiko documents it, but ignores it");
    }
    return seconds;
  }

  private static void warnOfDifferences(Field podSpec, Set<String> substituted) {
    for (Field container : PodTemplates.containers(podSpec)) {
      List<Field> texts = new ArrayList<>(List.of(container.get("image")));
      texts.addAll(container.get("command").items());
      texts.addAll(container.get("args").items());
      container.get("env").items().forEach(variable -> texts.add(variable.get("value")));
      for (Field text : texts) {
        DIFFERENCES.keySet().stream()
            .filter(name -> !substituted.contains(name) && text.text().contains("${" + name + "}"))
            .sorted()
            .forEach(name -> text.warn("${" + name + "}" + DIFFERENCES.get(name)));
      }
    }
  }
}
