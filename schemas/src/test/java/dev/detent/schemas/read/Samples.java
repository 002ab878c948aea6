package dev.detent.schemas.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.write.ManifestWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Small manifests, and ways to read them. */
public final class Samples {
  public static final String CRON_JOB =
      """
      apiVersion: batch/v1
      kind: CronJob
      metadata:
        name: report
      spec:
        schedule: "*/5 * * * *"
        jobTemplate:
          spec:
            template:
              spec:
                restartPolicy: Never
                containers:
                - name: main
                  image: reporter
                  args:
                  - |
                    echo café 🙂
      """;

  /** Every field of a native JobConfig, none at its default. */
  public static final String FULL =
      """
      apiVersion: detent.dev/v1
      kind: JobConfig
      metadata: {name: full, namespace: team, labels: {a.io/b: c}, annotations: {note: "yes"}}
      spec:
        schedule:
          expressions: ["H 9 * * MON-FRI", "0 0 1 * *"]
          timeZone: Asia/Tokyo
          disabled: true
          notBefore: 2027-01-01T09:00:00+09:00
          notAfter: 2028-01-01T00:00:00Z
          startingDeadlineSeconds: 60
          catchUp: {policy: All, limit: 7}
        concurrency: {policy: Enqueue, maxConcurrency: 2, maxQueued: 3}
        options:
        - {name: b, type: Bool, label: B, bool: {default: true, format: Custom, trueVal: "y", falseVal: ""}}
        - {name: s, type: String, required: true, string: {default: x, trimSpaces: true}}
        - {name: one, type: Select, select: {values: [eu, us], default: eu, allowCustom: true}}
        - {name: many, type: Multi, multi: {values: [a, b], default: [a], delimiter: ","}}
        - {name: day, type: Date, date: {format: YYYY}}
        history: {successful: 0, failed: 5, ttlSeconds: 0}
        job:
          labels: {c: d}
          annotations: {e: f}
          maxAttempts: 3
          retryDelaySeconds: 30
          retryBackoff: {factor: 3, maxDelaySeconds: 90}
          maxFailedTasks: 4
          maxRestarts: 5
          failureRules:
          - {action: FailJob, onExitCodes: {containerName: main, operator: In, values: [42]}}
          - {action: Ignore, onPodConditions: [{type: DisruptionTarget, status: "False"}]}
          pendingTimeoutSeconds: 0
          runningTimeoutSeconds: 600
          jobTimeoutSeconds: 3600
          forbidForceDeletion: true
          literal: true
          parallelism:
            withMatrix: {x: [a, b], y: [c, d]}
            completionStrategy: AnySuccessful
            maxRunning: 2
            maxFailedIndexes: 1
            completionIndex: true
            successRules: [{succeededIndexes: "0,2-3", succeededCount: 2}]
          taskTemplate:
            pod:
              metadata: {labels: {g: h}}
              spec: {containers: [{name: main, image: reporter}], fieldOfTheFuture: {ratio: 0.5}}
      """;

  public static final String PROCESS = "taskTemplate: {process: {command: [date]}}";

  private Samples() {}

  /** A native JobConfig around the entries of its spec. */
  public static String jobConfig(String spec) {
    return "{apiVersion: detent.dev/v1, kind: JobConfig, metadata: {name: a}, spec: {"
        + spec
        + "}}";
  }

  public static List<Document> documents(byte[] bytes) {
    try {
      Documents documents = Documents.read(new ByteArrayInputStream(bytes));
      List<Document> all = new ArrayList<>();
      for (Document next = documents.next(); next != null; next = documents.next()) {
        all.add(next);
      }
      return all;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Document> documents(String text) {
    return documents(text.getBytes(UTF_8));
  }

  public static Reading read(String text) {
    return ManifestReader.readRecord(text.getBytes(UTF_8), null);
  }

  public static Reading.Valid valid(String text) {
    Reading reading = read(text);
    assertThat(reading).isInstanceOf(Reading.Valid.class);
    return (Reading.Valid) reading;
  }

  public static JobConfig.Spec spec(String text) {
    return ((JobConfig) valid(text).manifest()).spec();
  }

  public static List<String> warnings(String text) {
    return valid(text).warnings().stream().map(Problem::toString).toList();
  }

  public static List<Problem> problems(String text) {
    Reading reading = read(text);
    assertThat(reading).isInstanceOf(Reading.Invalid.class);
    return ((Reading.Invalid) reading).problems();
  }

  /** The one fault of a manifest. */
  public static String fault(String text) {
    List<Problem> problems = problems(text);
    assertThat(problems).hasSize(1);
    return problems.get(0).toString();
  }

  /** The tree of a piece of YAML, to compare with. */
  public static JsonNode tree(String yaml) {
    return documents(yaml).get(0).tree();
  }

  /** The short native form, as it reads back, so that equal numbers have equal nodes. */
  public static JsonNode converted(String text) {
    return tree(ManifestWriter.tree(valid(text).manifest()).toString());
  }
}
