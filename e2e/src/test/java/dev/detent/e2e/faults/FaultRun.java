package dev.detent.e2e.faults;

import com.google.errorprone.annotations.FormatMethod;
import dev.detent.testkit.PodOutcome;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** One installation's life: start, work under faults, delete everything, and verify. */
final class FaultRun {
  /**
   * What a run does.
   *
   * @param faults ends the faults at this many
   * @param limit ends them after this long; with no faults, it is how long the run lasts
   * @param only the names of the faults to deal, once each in a deck; empty for all, by weight
   * @param takeovers rounds of {@link Takeover} before the first fault
   * @param busy see {@link Workload}
   */
  record Plan(
      long seed,
      int brokers,
      int jobConfigs,
      int faults,
      Duration limit,
      List<String> only,
      int takeovers,
      boolean busy) {}

  /** The loss of one broker, and what may happen meanwhile. */
  static final List<String> WITH_THREE_BROKERS =
      List.of(
          ProcessFaults.BROKER,
          ProcessFaults.KILL_SCHEDULER,
          ProcessFaults.FREEZE_EXECUTOR,
          StepFaults.BEFORE_RELEASE,
          OutsideFaults.LOST_REPLIES,
          OutsideFaults.DELETED_PODS);

  private static final int FAULTS_AT_ONCE = 4;

  private final Plan plan;
  private final Installation site;
  private final Witness witness;
  private final Figures figures;
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();

  private FaultRun(Plan plan, Installation site, Witness witness, Figures figures) {
    this.plan = plan;
    this.site = site;
    this.witness = witness;
    this.figures = figures;
  }

  /** Adds the run's counts and breaches to the figures. */
  static void run(Plan plan, Figures figures) throws IOException {
    say("Seed %d, %d JobConfigs, brokers: %d", plan.seed(), plan.jobConfigs(), plan.brokers());
    try (Installation site = new Installation(plan.brokers())) {
      site.api.runPods(Workload.outcomes(plan.seed(), plan.busy()));
      Installation.startAndAwait(List.of(site.schedulers.get(0), site.executors.get(0)));
      try (Witness witness = new Witness(site.kafka.bootstrapServers())) {
        new FaultRun(plan, site, witness, figures).live();
      }
    }
  }

  @FormatMethod
  static void say(String format, Object... values) {
    System.out.printf("%tT %s%n", LocalTime.now(ZoneOffset.UTC), String.format(format, values));
  }

  private void live() {
    Footprint footprint = new Footprint(witness.tail);
    Workload workload = new Workload(witness, plan.seed(), plan.jobConfigs(), plan.busy());
    site.awaitShared();
    Waits.until("the JobConfigs are accepted", witness.verifier::allAnswered);
    say("A second scheduler and a second executor have taken their shares");
    for (int round = 0; round < plan.takeovers(); round++) {
      new Takeover(site, witness)
          .measure(round)
          .forEach(
              (name, delay) ->
                  figures.takeovers.computeIfAbsent(name, none -> new ArrayList<>()).add(delay));
      say("Measured takeovers: %s", figures.takeovers);
    }
    Watchdog watchdog = new Watchdog(site, workload.lastingKeys());
    Runnable report =
        () ->
            say(
                "%,d slots; %s; %s",
                witness.verifier.slots(),
                footprint.of("scheduler", site.schedulers),
                footprint.of("executor", site.executors));
    try (Chores supervisor = new Chores()) {
      supervisor.every(500, watchdog::reviveServices);
      try (Chores chores = new Chores()) {
        chores.every(300, workload::change);
        chores.every(2_000, watchdog::askForLists);
        chores.every(60_000, report);
        strike(dealer(workload));
      }
      // Deleting a JobConfig kills its Jobs, so a stuck one must show itself first.
      awaitJobsInFlight();
      workload.deleteAll();
      awaitCleanUp(footprint);
    }
    report.run();
    figures.breaches.addAll(watchdog.found());
    figures.breaches.addAll(
        witness.verifier.audit(
            Instant.now(), site.api.created(), site.api.pods(), footprint.keys()));
    figures.slots += witness.verifier.slots();
    figures.jobs += witness.verifier.jobs();
    figures.pods += site.api.created().size();
    figures.lists += watchdog.lists();
    if (!failures.isEmpty()) {
      throw new AssertionError("A fault did not run its course.\n" + figures, failures.get(0));
    }
  }

  private Iterator<Fault> dealer(Workload workload) {
    List<Fault> kinds =
        Stream.of(
                new ProcessFaults(site, witness, workload).all(),
                new StepFaults(site).all(),
                new OutsideFaults(site.api, witness, workload.lastingKeys()).all())
            .flatMap(List::stream)
            .filter(kind -> plan.only().isEmpty() || plan.only().contains(kind.name()))
            .map(kind -> plan.only().isEmpty() ? kind : new Fault(kind.name(), 1, kind.strike()))
            .toList();
    return Fault.dealer(kinds, new Random(plan.seed()));
  }

  /** Several faults run at once, so each meets the recovery from those before it. */
  private void strike(Iterator<Fault> dealer) {
    Random seeds = new Random(plan.seed());
    Semaphore room = new Semaphore(FAULTS_AT_ONCE);
    Instant end = Instant.now().plus(plan.limit());
    if (plan.faults() == 0) {
      Waits.pass(plan.limit().toMillis());
    }
    for (int i = 0; i < plan.faults() && Instant.now().isBefore(end) && failures.isEmpty(); i++) {
      Fault fault = dealer.next();
      Random random = new Random(seeds.nextLong());
      Waits.pass(random.nextInt(200, 1_200));
      room.acquireUninterruptibly();
      Runnable work =
          () -> {
            try {
              String chosen = fault.strike().apply(random);
              figures.faults.merge(fault.name(), 1, Integer::sum);
              say("%3d over: %s (%s)", figures.faultCount(), fault.name(), chosen);
            } catch (RuntimeException | AssertionError e) {
              say("Failed: %s: %s", fault.name(), e);
              failures.add(e);
            } finally {
              room.release();
            }
          };
      new Thread(work, fault.name()).start();
    }
    room.acquireUninterruptibly(FAULTS_AT_ONCE);
  }

  /** Every Job that has started must finish unaided, once nothing is wrong. */
  private void awaitJobsInFlight() {
    Instant healed = Instant.now();
    Set<String> inFlight = witness.verifier.unfinishedJobs();
    say("The faults are over, with %d Jobs unfinished", inFlight.size());
    Waits.within(
        Waits.PATIENCE,
        () -> witness.firedAfter(healed) && Installation.areReady(site.instances()));
    // The longest Pods would hold the run up for a minute and a half.
    site.api.runPods(
        pod -> PodOutcome.exit(Duration.ofSeconds(Math.min(3, Spec.millisOf(pod) / 1000)), 0));
    site.api
        .pods()
        .forEach(
            pod ->
                site.api.evict(
                    pod.at("/metadata/namespace").asText(), pod.at("/metadata/name").asText()));
    Waits.within(
        Waits.PATIENCE,
        () -> {
          inFlight.retainAll(witness.verifier.unfinishedJobs());
          return inFlight.isEmpty();
        });
    inFlight.forEach(
        job ->
            figures.breaches.add(Breach.STUCK_JOB.at("%s, until its JobConfig was deleted", job)));
  }

  /** Whatever does not go in time is left for the verifier to find. */
  private void awaitCleanUp(Footprint footprint) {
    say("Deleting every JobConfig");
    Waits.within(
        Waits.PATIENCE,
        () ->
            witness.verifier.allAnswered()
                && witness.verifier.unfinishedJobs().isEmpty()
                && site.api.pods().isEmpty());
    // An executor remembers a removed Job for a minute, so its clock is stepped past that.
    Waits.within(Waits.PATIENCE, footprint::holdsOnlyRemovedJobs);
    for (Instance executor : site.executors) {
      executor.terminate();
      executor.setClock(Duration.ofMinutes(2));
    }
    Installation.startAndAwait(site.executors.subList(0, 1));
    Waits.within(Waits.PATIENCE, () -> footprint.keys().isEmpty());
    witness.tail.catchUp();
  }
}
