package dev.detent.executor.host;

import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.core.Action;
import dev.detent.executor.core.Input;
import dev.detent.executor.core.JobId;
import dev.detent.executor.core.JobStore;
import dev.detent.executor.core.Jobs;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.kafka.Alarm;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.message.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One spell of owning a partition, from restoring its store until losing it or aborting a
 * transaction. What it knows beyond the store dies with it.
 *
 * <p>It acts only on intents that it wrote itself. Those of earlier incarnations, however often
 * they are read, are covered by the orders that it inherits from the committed store.
 */
final class Incarnation implements Jobs.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Incarnation.class);

  /** A quarter of the lease, so that a slow round trip does not interrupt creation. */
  private static final Duration RENEWAL = Duration.ofSeconds(1);

  /** One ring's share of a thread that other partitions, and the commit, are waiting for. */
  private static final long RING_NANOS = Duration.ofMillis(20).toNanos();

  private final Wiring wiring;
  private final int partition;
  private final Jobs jobs;
  private final Outbox outbox;
  private final Dispatcher dispatcher;
  private final Alarm alarm;
  private final Lease lease;
  private final Deque<Action.Order> inherited;
  private final Deque<JobId> unannounced;
  private boolean greeted;
  private long active;
  private long observedAt;

  Incarnation(ProcessorContext<String, byte[]> context, JobStore store, Wiring wiring) {
    this.wiring = wiring;
    partition = context.taskId().partition();
    jobs = new Jobs(store, this);
    outbox = new Outbox(context, wiring);
    dispatcher = new Dispatcher(jobs, wiring, (job, e) -> fail(new Input.Tick(job, null), e));
    alarm = wiring.alarms().create(context, this::ring);
    lease = wiring.ownership().take(partition);
    // Read now, while the store holds only what is committed.
    Jobs.Inheritance inheritance = jobs.takeOver(now());
    inherited = new ArrayDeque<>(inheritance.orders());
    unannounced = new ArrayDeque<>(inheritance.active());
  }

  void invoked(String key, Invocation invocation) {
    outbox.recordArrived();
    apply(new Input.Invoked(key, invocation));
    wake();
  }

  void received(InboxRecord record, long timestamp) {
    outbox.recordArrived();
    if (record instanceof InboxRecord.Seen seen) {
      observedAt = timestamp;
      apply(new Input.Observed(seen.task(), seen.observation()));
      dispatcher.observed(seen.task(), seen.observation());
    } else if (record instanceof InboxRecord.Hello hello && outbox.isOwn(hello.stamp())) {
      confirm(hello.stamp());
    } else if (record instanceof InboxRecord.Intent intent && outbox.isOwn(intent.stamp())) {
      confirm(intent.stamp());
      intent.orders().forEach(dispatcher::carryOut);
    }
    wake();
  }

  void close() {
    alarm.close();
    Ownership ownership = wiring.ownership();
    ownership.give(partition, lease);
    for (TaskRuntime runtime : wiring.runtimes().all()) {
      runtime.abandon(task -> ownership.partitionOf(task.key()) == partition);
    }
    wiring.metrics().active.addAndGet(-active);
  }

  @Override
  public void active(int change) {
    active += change;
    wiring.metrics().active.addAndGet(change);
  }

  @Override
  public void firstTask(Instant slot) {
    Duration late = Duration.between(slot, Instant.ofEpochMilli(observedAt));
    wiring.metrics().lateness.record(late.isNegative() ? Duration.ZERO : late);
  }

  private void confirm(InboxRecord.Stamp stamp) {
    if (stamp.sentNanos() != null) {
      lease.confirm(stamp.sentNanos());
    } else if (!greeted && !inherited.isEmpty()) {
      // That hello earned no lease, and the inherited tasks may need one at once.
      outbox.hello();
    }
    greeted = true;
    alarm.markWorking();
  }

  private long ring(long now) {
    if (!greeted || dispatcher.creating() || lease.wanted()) {
      outbox.helloUnlessWithin(RENEWAL.dividedBy(2));
    }
    long until = wiring.ownership().nanoTime() + RING_NANOS;
    boolean more = greeted;
    while (more) {
      more = doNext(Instant.ofEpochMilli(now)) && until - wiring.ownership().nanoTime() > 0;
    }
    return nextRing();
  }

  private boolean doNext(Instant now) {
    if (!inherited.isEmpty()) {
      dispatcher.carryOut(inherited.remove());
    } else if (!unannounced.isEmpty()) {
      apply(new Input.Adopted(unannounced.remove()));
    } else {
      Optional<Input.Tick> due = jobs.pollDue(now);
      due.ifPresent(this::apply);
      return due.isPresent();
    }
    return true;
  }

  private void wake() {
    alarm.commits().soon();
    alarm.ringBy(nextRing());
  }

  private long nextRing() {
    long renewal = alarm.now() + RENEWAL.toMillis();
    if (!greeted) {
      return renewal;
    }
    if (!inherited.isEmpty() || !unannounced.isEmpty()) {
      return 0;
    }
    long due = jobs.nextDue().map(Instant::toEpochMilli).orElse(Alarm.NEVER);
    return dispatcher.creating() ? Math.min(due, renewal) : due;
  }

  private void apply(Input input) {
    List<Action> actions;
    try {
      actions = jobs.apply(input, now());
    } catch (RuntimeException e) {
      fail(input, e);
      return;
    }
    outbox.write(input.job().key(), actions);
  }

  /** Fails one Job, so that the same exception does not meet every thread that follows. */
  private void fail(Input input, RuntimeException cause) {
    rethrowIfNotTheJobs(cause);
    LOG.error("Could not run {}, which now fails", input.job(), cause);
    String why = requireNonNullElse(cause.getMessage(), cause.toString());
    List<Action> actions;
    try {
      actions =
          jobs.apply(new Input.Fault(input, "The executor could not run this Job: " + why), now());
    } catch (RuntimeException e) {
      rethrowIfNotTheJobs(e);
      LOG.error("Could not fail {} either", input.job(), e);
      return;
    }
    outbox.write(input.job().key(), actions);
  }

  private static void rethrowIfNotTheJobs(RuntimeException e) {
    if (e instanceof KafkaException || e instanceof NewerFormatException) {
      throw e;
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(alarm.now());
  }
}
