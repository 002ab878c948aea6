package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.testkit.CreatedPod;
import dev.detent.testkit.StandInApiServer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A burst through the executor to the stand-in API server. No kubelet runs the Pods. */
final class PodCreation {
  private PodCreation() {}

  static Report run(Plan plan) throws Exception {
    return new Report(
        Report.text(plan.jobs()) + " Pods due in the same second",
        plan,
        Overrun.retrying(slack -> measure(plan, slack)),
        List.of(
            "Lateness runs from the slot until the stand-in API server has the Pod. The rate limit is lifted.",
            "A rate runs from a round's first create to its last. A bare client sends the Pods that Detent made,",
            "over 1 or 16 connections, and does nothing else. A real API server is far slower than the stand-in."));
  }

  private static List<Result> measure(Plan plan, int slack) throws Exception {
    // So that the server's code is compiled before either side meets it.
    BareClient.createsPerSecond(
        IntStream.range(0, plan.jobs()).mapToObj(PodCreation::plainPod).toList(), 16);
    List<Result> results = new ArrayList<>();
    List<byte[]> pods;
    try (StandInApiServer server = StandInApiServer.start().withoutSchemaCheck()) {
      results.add(detent(plan, slack, server));
      pods = server.pods().stream().limit(plan.jobs()).map(PodCreation::asSent).toList();
    }
    for (int connections : List.of(1, 16)) {
      List<Double> rates = new ArrayList<>();
      for (int round = 0; round < plan.allRounds(); round++) {
        rates.add(BareClient.createsPerSecond(pods, connections));
        Progress.say(
            "bare-client-%d: round %d: %s a second"
                .formatted(connections, round + 1, Report.text(rates.get(round))));
      }
      Result bare = withRates(new Result("bare-client-" + connections), plan, rates);
      results.add(
          bare.with(
              "detentRateOverRate",
              results.get(0).number("createsPerSecond") / bare.number("createsPerSecond")));
    }
    return results;
  }

  private static Result detent(Plan plan, int slack, StandInApiServer server) throws Exception {
    try (Installation detent = new Installation(plan)) {
      detent.start("scheduler");
      detent.start("executor", "--kubeconfig", server.kubeconfig().toString(), "--kube-qps", "0");
      Rhythm rhythm =
          detent.load(
              plan.periodOr(10 + plan.jobs() / 500) * slack,
              Duration.ZERO,
              slack,
              Workload::together);
      Ledger ledger = new Ledger(rhythm, plan.jobs(), plan.allRounds());
      AtomicInteger entered = new AtomicInteger();
      Rounds rounds =
          Rounds.watch(
              detent,
              ledger,
              Duration.ZERO,
              () -> {
                List<CreatedPod> created = server.created();
                created
                    .subList(entered.getAndSet(created.size()), created.size())
                    .forEach(pod -> enter(pod, ledger));
              });
      List<Double> rates =
          rounds.lateness().stream()
              .map(round -> BareClient.rate(plan.jobs(), round.maxMillis() - round.minMillis()))
              .toList();
      Result result = rounds.result(Burst.DETENT);
      result.with("minMillis", result.lateness().orElseThrow().minMillis());
      result.with("firstRoundMinMillis", rounds.lateness().get(0).minMillis());
      return withRates(result, plan, rates);
    }
  }

  private static Result withRates(Result result, Plan plan, List<Double> rates) {
    return result
        .with(
            "createsPerSecond",
            Lateness.median(rates.subList(plan.warmUp(), rates.size()), Double::doubleValue))
        .with("firstRoundCreatesPerSecond", rates.get(0));
  }

  private static void enter(CreatedPod pod, Ledger ledger) {
    ledger.record(
        Workload.number(requireNonNull(pod.labels().get("detent.dev/jobconfig"))),
        Instant.parse(requireNonNull(pod.annotations().get("detent.dev/slot"))),
        pod.createdAt());
  }

  private static byte[] plainPod(int job) {
    return Workload.pod(job)
        .replace(
            "{\"metadata\":{",
            "{\"apiVersion\":\"v1\",\"kind\":\"Pod\",\"metadata\":{\"name\":\""
                + Workload.name(job)
                + "\",")
        .getBytes(UTF_8);
  }

  /** Without what the server added. */
  private static byte[] asSent(JsonNode stored) {
    ObjectNode pod = stored.deepCopy();
    pod.remove("status");
    pod.withObjectProperty("metadata")
        .retain("name", "namespace", "labels", "annotations", "finalizers");
    return pod.toString().getBytes(UTF_8);
  }
}
