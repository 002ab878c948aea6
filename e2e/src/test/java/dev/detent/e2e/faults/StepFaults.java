package dev.detent.e2e.faults;

import dev.detent.testkit.ApiRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Kills an executor between two steps of a Pod's life, by catching its request at the API server:
 * commit the intent, create, commit the outcome, release the finalizer, delete.
 */
final class StepFaults {
  static final String AFTER_CREATE = "kill -9 after a create, before its reply";
  static final String BEFORE_RELEASE = "kill -9 after the outcome's commit, before the release";

  private enum Moment {
    /** The request is never carried out. */
    BEFORE,
    /** It is carried out once another executor has had time to take over. */
    DELAYED,
    /** It is carried out, and the executor never learns so. */
    AFTER
  }

  private record Trap(String action, Moment moment, CompletableFuture<Instance> caught) {}

  private final Installation site;
  private final AtomicReference<Trap> armed = new AtomicReference<>();

  StepFaults(Installation site) {
    this.site = site;
    site.api.faults().beforeRequest(this::before);
    site.api.faults().beforeReply((request, reply) -> spring(request, Moment.AFTER));
  }

  List<Fault> all() {
    return List.of(
        trap("kill -9 after the intent's commit, before the create", "create", Moment.BEFORE),
        trap("kill -9 with a create that arrives late", "create", Moment.DELAYED),
        trap(AFTER_CREATE, "create", Moment.AFTER),
        // The log of a Pod that failed is read before its outcome is reported.
        trap("kill -9 after a Pod's end, before the outcome's commit", "log", Moment.BEFORE),
        trap(BEFORE_RELEASE, "patch", Moment.BEFORE),
        trap("kill -9 after the release, before its reply", "patch", Moment.AFTER),
        trap("kill -9 before a delete", "delete", Moment.BEFORE),
        trap("kill -9 after a delete, before its reply", "delete", Moment.AFTER));
  }

  private Fault trap(String name, String action, Moment moment) {
    return new Fault(
        name,
        1,
        random -> {
          Trap trap = new Trap(action, moment, new CompletableFuture<>());
          return ProcessFaults.claiming(
              site.executors,
              () -> {
                armed.set(trap);
                Waits.until("an executor sends a " + action, trap.caught()::isDone);
                Instance victim = trap.caught().join();
                ProcessFaults.restart(List.of(victim), random);
                return victim.name;
              });
        });
  }

  private void before(ApiRequest request) {
    if (spring(request, Moment.BEFORE)) {
      throw new IllegalStateException("its sender was killed first");
    }
    if (spring(request, Moment.DELAYED)) {
      Waits.pass(9_000);
    }
  }

  private boolean spring(ApiRequest request, Moment moment) {
    Trap trap = armed.get();
    if (trap == null
        || trap.moment() != moment
        || !trap.action().equals(request.action())
        || !armed.compareAndSet(trap, null)) {
      return false;
    }
    String token = request.headers().get("authorization");
    Instance sender =
        site.executors.stream()
            .filter(executor -> token.endsWith(executor.name))
            .findAny()
            .orElseThrow();
    sender.kill();
    trap.caught().complete(sender);
    return true;
  }
}
