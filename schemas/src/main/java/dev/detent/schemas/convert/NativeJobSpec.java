package dev.detent.schemas.convert;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.JobSpec.Backoff;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.values.Variables;
import java.util.List;
import java.util.Set;

/** The {@code job} of a native manifest, which is also the {@code spec} of a run command. */
final class NativeJobSpec {
  private NativeJobSpec() {}

  static JobSpec read(Field job, List<Option> options, Set<String> substituted) {
    TaskTemplate template = template(job.get("taskTemplate").required());
    JobSpec spec =
        new JobSpec(
            Formats.labels(job.get("labels")),
            Formats.annotations(job.get("annotations")),
            job.get("maxAttempts").integer(1, Integer.MAX_VALUE, JobSpec.DEFAULT_MAX_ATTEMPTS),
            job.get("retryDelaySeconds").seconds(0),
            job.get("retryBackoff").ifPresent(NativeJobSpec::backoff),
            job.get("maxFailedTasks").optionalInteger(0, Integer.MAX_VALUE),
            job.get("maxRestarts").optionalInteger(0, Integer.MAX_VALUE),
            FailureRules.read(job.get("failureRules"), template),
            job.get("pendingTimeoutSeconds").seconds(JobSpec.DEFAULT_PENDING_TIMEOUT_SECONDS),
            job.get("runningTimeoutSeconds").seconds(0),
            job.get("jobTimeoutSeconds").seconds(0),
            job.get("forbidForceDeletion").flag(),
            job.get("literal").flag(),
            job.get("parallelism").ifPresent(Indexes::read),
            template);
    if (spec.retryBackoff() != null && spec.retryDelaySeconds() == 0) {
      job.get("retryBackoff").warn("has no delay to multiply; set retryDelaySeconds");
    }
    Variables.Findings variables = Variables.check(spec, options, job.path(), substituted);
    variables.errors().forEach(job.findings()::refuse);
    variables.warnings().forEach(job.findings()::warn);
    return spec;
  }

  private static Backoff backoff(Field field) {
    return new Backoff(
        field.get("factor").integer(1, 100, Backoff.DEFAULT.factor()),
        field.get("maxDelaySeconds").seconds(Backoff.DEFAULT.maxDelaySeconds()));
  }

  private static TaskTemplate template(Field template) {
    Field pod = template.get("pod");
    Field process = template.get("process");
    TaskTemplate ofPod = pod.ifPresent(PodTemplates::read);
    TaskTemplate ofProcess = process.ifPresent(NativeJobSpec::process);
    if (pod.present() == process.present()) {
      template.conflict("needs exactly one of pod and process");
    }
    return requireNonNullElse(
        ofPod != null ? ofPod : ofProcess,
        new TaskTemplate.ProcessTemplate(List.of(), List.of(), null));
  }

  private static TaskTemplate process(Field process) {
    Field command = process.get("command").required();
    List<String> words = command.list(NativeJobSpec::systemText);
    if (words.isEmpty()) {
      command.refuse("needs at least the program to run");
    } else {
      command.items().get(0).nonEmptyText();
    }
    return new TaskTemplate.ProcessTemplate(
        words,
        process.get("env").list(NativeJobSpec::variable),
        process.get("workingDir").ifPresent(NativeJobSpec::systemText));
  }

  private static TaskTemplate.EnvVar variable(Field variable) {
    Field name = variable.get("name");
    if (name.nonEmptyText().contains("=")) {
      name.refuse("a variable's name cannot hold '='");
    }
    return new TaskTemplate.EnvVar(systemText(name), systemText(variable.get("value")));
  }

  private static String systemText(Field field) {
    if (field.text().indexOf('\0') >= 0) {
      field.refuse("no process can be given a NUL character");
    }
    return field.text();
  }
}
