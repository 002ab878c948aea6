package dev.detent.schemas.convert;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.manifest.FailureRule;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.Parallelism.CompletionStrategy;
import dev.detent.schemas.manifest.TaskTemplate;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code jobTemplate} of a CronJob. */
final class KubernetesJobs {
  private static final int DEFAULT_BACKOFF_LIMIT = 6;
  private static final long FIRST_DELAY_SECONDS = 10;
  private static final String JOB_CONTROLLER = "kubernetes.io/job-controller";
  private static final String KUEUE_LABEL = "kueue.x-k8s.io/queue-name";

  /** Wider than our variables, so that no near miss draws a warning once it is converted. */
  private static final Pattern LIKE_A_VARIABLE = Pattern.compile("\\$\\{\\w++\\.");

  private static final Pattern CONTROLLERS_LABEL =
      Pattern.compile(
          "metadata\\.labels\\['(?:batch\\.kubernetes\\.io/)?(?:job-name|controller-uid)'\\]");

  private KubernetesJobs() {}

  static JobSpec read(Field template) {
    Field metadata = template.get("metadata");
    Map<String, String> labels = Formats.labels(metadata.get("labels"));
    Map<String, String> annotations = Formats.annotations(metadata.get("annotations"));
    ObjectMeta.acceptServerFields(metadata);
    Field spec = template.get("spec");
    TaskTemplate.PodTemplate pod = PodTemplates.imported(spec.get("template").required());
    checkControl(spec, metadata.get("labels"));
    boolean restarts = restartsInPlace(spec);
    warnOfControllersLabels(spec.get("template").get("spec"));

    Integer perIndex = spec.get("backoffLimitPerIndex").optionalInteger(0, Integer.MAX_VALUE);
    Integer given = spec.get("backoffLimit").optionalInteger(0, Integer.MAX_VALUE);
    // Beside a limit per index, the one on the whole Job is off unless it is given.
    Integer limit =
        given == null && perIndex == null ? Integer.valueOf(DEFAULT_BACKOFF_LIMIT) : given;
    int retries = requireNonNull(perIndex != null ? perIndex : limit);
    Parallelism parallelism = parallelism(spec);
    List<FailureRule> rules = failureRules(spec, pod);
    Field deadline = spec.get("activeDeadlineSeconds");
    boolean delayed =
        retries > 0 || rules.stream().anyMatch(rule -> rule.action() == FailureRule.Action.IGNORE);
    return new JobSpec(
        labels,
        annotations,
        (int) Math.min(Integer.MAX_VALUE, retries + 1L),
        delayed ? FIRST_DELAY_SECONDS : 0,
        delayed ? JobSpec.Backoff.DEFAULT : null,
        perIndex != null || (parallelism != null && parallelism.size() > 1) ? limit : null,
        restarts ? limit : null,
        rules,
        0,
        0,
        deadline.present() ? deadline.cappedSeconds(1) : 0,
        false,
        holdsVariable(pod.spec()),
        parallelism,
        pod);
  }

  private static @Nullable Parallelism parallelism(Field spec) {
    Field completions = spec.get("completions");
    Field width = spec.get("parallelism");
    boolean indexed = spec.get("completionMode").oneOf("NonIndexed", "Indexed").equals("Indexed");
    for (Field count : List.of(completions, width)) {
      if (count.node().isInt() && count.node().intValue() == 0) {
        count.refuse("0 makes Jobs that run no Pod; to stop the runs, suspend the CronJob");
      }
    }
    boolean queue = width.present() && !completions.present();
    int count = (queue ? width : completions).integer(1, Parallelism.MAX_INDEXES);
    int running = width.integer(1, Integer.MAX_VALUE);
    if (indexed && queue) {
      completions.refuse("is required when completionMode is Indexed");
    }
    Field perIndex = spec.get("backoffLimitPerIndex");
    for (Field field : List.of(perIndex, spec.get("successPolicy"))) {
      if (field.present() && !indexed) {
        field.refuse("needs completionMode: Indexed");
      }
    }
    Field failedIndexes = spec.get("maxFailedIndexes");
    if (failedIndexes.present() && !perIndex.present()) {
      failedIndexes.refuse("needs backoffLimitPerIndex");
    }
    Parallelism parallelism =
        new Parallelism(
            count,
            List.of(),
            Map.of(),
            queue ? CompletionStrategy.WORK_QUEUE : CompletionStrategy.ALL_SUCCESSFUL,
            running < count ? running : null,
            failedIndexes.integer(0, count, perIndex.present() ? count : 0),
            indexed,
            Indexes.successRules(spec.get("successPolicy").get("rules"), count));
    return count > 1 || indexed ? parallelism : null;
  }

  private static List<FailureRule> failureRules(Field spec, TaskTemplate pod) {
    Field rules = spec.get("podFailurePolicy").get("rules");
    for (Field rule : rules.items()) {
      Field action = rule.get("action");
      if (action.text().equals("FailIndex") && !spec.get("backoffLimitPerIndex").present()) {
        action.refuse("FailIndex needs backoffLimitPerIndex");
      }
    }
    return FailureRules.read(rules, pod);
  }

  private static boolean restartsInPlace(Field spec) {
    Field podSpec = spec.get("template").get("spec");
    Field policy = podSpec.get("restartPolicy");
    if (podSpec.sound() && !policy.present()) {
      policy.warn("is missing, which Kubernetes refuses; Never is used");
    }
    boolean restarts = policy.text().equals("OnFailure");
    if (restarts && spec.get("podFailurePolicy").present()) {
      policy.refuse("must be Never when there is a podFailurePolicy");
    }
    return restarts;
  }

  /** The fields that hand a Job, or its Pods, to something other than the Job controller. */
  private static void checkControl(Field spec, Field labels) {
    boolean kueue = labels.node().has(KUEUE_LABEL);
    if (kueue) {
      labels
          .get(KUEUE_LABEL)
          .warn("Kueue will not queue these runs: Detent creates Pods, not Kubernetes Jobs");
    }
    Field suspend = spec.get("suspend");
    if (suspend.flag() && kueue) {
      suspend.warn(
          "is dropped: each Job starts at its slot, without waiting for Kueue to admit it");
    } else if (suspend.flag()) {
      suspend.refuse(
          "each Job would wait for something to resume it, and nothing here can; remove this, or use spec.suspend");
    }
    Field managedBy = spec.get("managedBy");
    if (managedBy.present() && !managedBy.text().equals(JOB_CONTROLLER)) {
      managedBy.refuse("hands the Jobs to another controller, and Detent runs its Pods itself");
    }
    if (spec.get("manualSelector").flag()) {
      spec.get("manualSelector").refuse("is not allowed in a CronJob");
    }
    if (!spec.get("selector").node().isEmpty()) {
      spec.get("selector").warn("is dropped: Detent finds its Pods by labels of its own");
    }
    Field replacement = spec.get("podReplacementPolicy");
    if (replacement.oneOf("Failed", "TerminatingOrFailed").equals("TerminatingOrFailed")) {
      replacement.warn("a Pod is replaced only once it has ended, as under Failed");
    }
  }

  private static void warnOfControllersLabels(Field podSpec) {
    for (Field container : PodTemplates.containers(podSpec)) {
      for (Field variable : container.get("env").items()) {
        if (CONTROLLERS_LABEL
            .matcher(variable.node().at("/valueFrom/fieldRef/fieldPath").asText())
            .matches()) {
          variable
              .get("valueFrom")
              .warn(
                  "reads a label that only Kubernetes' Job controller sets, so it will be empty; DETENT_JOB has the Job's name");
        }
      }
    }
  }

  private static boolean holdsVariable(JsonNode node) {
    return node.isTextual()
        ? LIKE_A_VARIABLE.matcher(node.textValue()).find()
        : node.valueStream().anyMatch(KubernetesJobs::holdsVariable);
  }
}
