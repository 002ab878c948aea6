package dev.detent.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The jobs are spread over the seconds of each minute. A round is a minute. */
final class Steady {
  private Steady() {}

  static Report run(Plan plan) throws Exception {
    return new Report(
        Report.text(plan.jobs())
            + " JobConfigs spread over each "
            + (plan.period() == null ? "minute" : "period"),
        plan,
        Overrun.retrying(slack -> measure(plan, slack)),
        List.of(
            "detent: from the slot until a read_committed consumer has the invocation.",
            "kafka-one-record: from the start of a bare transaction of one invocation, until the same consumer has it.",
            "kafka-same-records: likewise, for a transaction of all that the scheduler wrote in one second, on every topic."));
  }

  private static List<Result> measure(Plan plan, int slack) throws Exception {
    try (Installation detent = new Installation(plan)) {
      Service scheduler = detent.start("scheduler");
      Rhythm rhythm = detent.load(plan.periodOr(60), Duration.ZERO, slack, Steady::spread);
      try (Tail invocations = new Tail(detent.clients(), Invocations.TOPIC)) {
        Ledger ledger = Rounds.follow(plan, rhythm, invocations);
        Result result =
            Rounds.watch(detent, ledger, Duration.ofSeconds(30), invocations::check)
                .result(Burst.DETENT);
        List<ProducerRecord<byte[], byte[]>> second = OneSecond.capture(detent.clients());
        // Not killed, since an open transaction would hold up the consumer.
        scheduler.process().close();
        Thread.sleep(1_000);
        var one =
            second.stream()
                .filter(record -> record.topic().equals(Invocations.TOPIC))
                .limit(1)
                .toList();
        try (BareTransactions bare =
            new BareTransactions(detent.clients(), invocations, Invocations.TOPIC)) {
          List<Result> baselines =
              List.of(
                  baseline("kafka-one-record", plan, bare, one, rhythm),
                  baseline("kafka-same-records", plan, bare, second, rhythm));
          baselines.forEach(
              baseline ->
                  baseline.with(
                      "detentP99OverP99",
                      result.number("p99Millis") / baseline.number("p99Millis")));
          return Stream.concat(Stream.of(result), baselines.stream()).toList();
        }
      }
    }
  }

  private static String spread(Rhythm rhythm) {
    String seconds = rhythm.period() == 60 ? "H" : "H/" + rhythm.period();
    return Workload.schedule(seconds + " * * * * ?", rhythm.first(), null);
  }

  /** As many rounds as Detent had, with a transaction for each of a round's seconds. */
  private static Result baseline(
      String name,
      Plan plan,
      BareTransactions bare,
      List<ProducerRecord<byte[], byte[]>> records,
      Rhythm rhythm)
      throws Exception {
    List<Lateness> rounds = new ArrayList<>();
    for (int round = 0; round < plan.allRounds(); round++) {
      rounds.add(bare.round(records, rhythm.period()));
      Progress.say("%s: round %d: %s".formatted(name, round + 1, rounds.get(round)));
    }
    return Result.of(name, plan, rounds).with("recordsPerTransaction", records.size());
  }
}
