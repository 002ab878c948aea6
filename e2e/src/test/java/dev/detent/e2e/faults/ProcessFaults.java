package dev.detent.e2e.faults;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What befalls the services' and the brokers' processes, disks and clocks. */
final class ProcessFaults {
  static final String BROKER = "kill -9 of a broker";
  static final String KILL_SCHEDULER = "kill -9 of a scheduler";
  static final String FREEZE_EXECUTOR = "SIGSTOP of an executor";
  static final String FREEZE_PUNCTUATING = "SIGSTOP of a scheduler that has only punctuated";
  static final String WIPE = "every state directory deleted";
  static final String SCHEDULER_CLOCK = "a scheduler's clock stepped";

  // The group's time-out is 6 s.
  private static final int LEAST_FREEZE_MILLIS = 7_000;

  private final Installation site;
  private final Witness witness;
  private final Workload workload;
  private final Object brokerTurn = new Object();

  ProcessFaults(Installation site, Witness witness, Workload workload) {
    this.site = site;
    this.witness = witness;
    this.workload = workload;
  }

  List<Fault> all() {
    return List.of(
        new Fault(KILL_SCHEDULER, 5, random -> bounce(site.schedulers, random, Instance::kill)),
        new Fault(
            "kill -9 of an executor", 2, random -> bounce(site.executors, random, Instance::kill)),
        new Fault(
            "SIGTERM to a scheduler",
            1,
            random -> bounce(site.schedulers, random, Instance::terminate)),
        new Fault(
            "SIGTERM to an executor",
            1,
            random -> bounce(site.executors, random, Instance::terminate)),
        new Fault("SIGSTOP of a scheduler", 2, random -> freeze(site.schedulers, random)),
        new Fault(FREEZE_EXECUTOR, 2, random -> freeze(site.executors, random)),
        new Fault(FREEZE_PUNCTUATING, 1, this::freezePunctuating),
        new Fault(SCHEDULER_CLOCK, 2, random -> stepClock(site.schedulers, random)),
        new Fault("an executor's clock stepped", 1, random -> stepClock(site.executors, random)),
        new Fault(WIPE, 1, this::wipe),
        new Fault("no executor while Pods finish", 1, this::noExecutor),
        new Fault(BROKER, 2, this::killBroker));
  }

  /** Runs a fault once no other has any of these instances, which come in the site's order. */
  static String claiming(List<Instance> instances, Supplier<String> fault) {
    instances.forEach(instance -> instance.claim.lock());
    try {
      return fault.get();
    } finally {
      instances.forEach(instance -> instance.claim.unlock());
    }
  }

  /** Starts them again. The next fault may meet them while they start, restore or work. */
  static void restart(List<Instance> instances, Random random) {
    Waits.pass(random.nextInt(4) == 0 ? LEAST_FREEZE_MILLIS : random.nextInt(1_000));
    instances.forEach(Instance::start);
    Duration respite = Duration.ofSeconds(random.nextInt(4) == 0 ? 4 : 20);
    Waits.within(respite, () -> Installation.areReady(instances));
  }

  private static String bounce(List<Instance> service, Random random, Consumer<Instance> end) {
    List<Instance> victim = List.of(Fault.any(service, random));
    return claiming(
        victim,
        () -> {
          victim.forEach(end);
          restart(victim, random);
          return victim.get(0).name;
        });
  }

  private static String stepClock(List<Instance> service, Random random) {
    Duration offset = Duration.ofMillis(random.nextInt(-4_000, 4_000));
    Consumer<Instance> step =
        victim -> {
          victim.terminate();
          victim.setClock(offset);
        };
    return bounce(service, random, step) + " to " + offset.toMillis() + " ms";
  }

  private static String freeze(List<Instance> service, Random random) {
    Instance victim = Fault.any(service, random);
    int millis = LEAST_FREEZE_MILLIS + random.nextInt(4_000);
    return claiming(
        List.of(victim),
        () -> {
          victim.process().signal("STOP");
          Waits.pass(millis);
          victim.process().signal("CONT");
          return victim + " for " + millis + " ms";
        });
  }

  /**
   * With the executors and the user stopped, a scheduler gets no input after its restore. It is
   * frozen until the other has fired in its place, and then finds the same slots due.
   */
  private String freezePunctuating(Random random) {
    Instance frozen = site.schedulers.get(0);
    Instance heir = site.schedulers.get(1);
    return claiming(
        site.instances(),
        () -> {
          synchronized (workload) {
            site.executors.forEach(Instance::terminate);
            Waits.until("every request is answered", witness.verifier::allAnswered);
            site.schedulers.forEach(Instance::terminate);
            startFiring(frozen);
            frozen.process().signal("STOP");
            startFiring(heir);
            frozen.process().signal("CONT");
            Waits.pass(1_000);
          }
          restart(site.executors, random);
          return frozen.name;
        });
  }

  private void startFiring(Instance scheduler) {
    Installation.startAndAwait(List.of(scheduler));
    Instant now = Instant.now();
    Waits.until("every partition fires", () -> witness.firedAfter(now));
  }

  private String wipe(Random random) {
    List<Instance> all = site.instances();
    return claiming(
        all,
        () -> {
          all.forEach(Instance::kill);
          all.forEach(Instance::deleteData);
          restart(all, random);
          return "after kill -9 of all four";
        });
  }

  private String noExecutor(Random random) {
    return claiming(
        site.executors,
        () -> {
          site.executors.forEach(Instance::kill);
          Waits.pass(4_000);
          restart(site.executors, random);
          return "kill -9 of both";
        });
  }

  private String killBroker(Random random) {
    int node = random.nextInt(site.brokers);
    // One of three stays away past the controller's 9 s, so that its partitions get new leaders.
    int millis = site.brokers == 1 ? random.nextInt(3_000) : 12_000 + random.nextInt(4_000);
    synchronized (brokerTurn) {
      site.kafka.kill(node);
      Waits.pass(millis);
      site.kafka.start(node);
      Waits.pass(3_000);
    }
    return "%d of %d, for %d ms".formatted(node + 1, site.brokers, millis);
  }
}
