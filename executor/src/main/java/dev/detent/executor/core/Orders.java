package dev.detent.executor.core;

import dev.detent.executor.core.Action.Order;
import dev.detent.executor.core.Action.Verb;
import java.util.function.Consumer;

/** Reads from the state which orders stand. */
final class Orders {
  private Orders() {}

  /** The orders whose answers an index is waiting for. */
  static void outstanding(Job job, Index index, Consumer<Order> orders) {
    Attempt task = index.task();
    if (task != null) {
      orders.accept(job.header().order(verb(task), index.number(), index.attempts(), task.name()));
    }
    for (Index.Remnant remnant : index.remnants()) {
      if (remnant.removing() || !remnant.released()) {
        Verb verb = remnant.removing() ? Verb.REMOVE : Verb.RELEASE;
        orders.accept(job.header().order(verb, index.number(), remnant.attempt(), remnant.name()));
      }
    }
  }

  static boolean stands(JobStore store, Order order) {
    JobId id = JobId.of(order.task());
    Index index = store.index(id, order.task().index());
    Attempt task = index == null ? null : index.active(order.task().attempt());
    Index.Remnant remnant = index == null ? null : index.remnant(order.task().attempt());
    return switch (order.verb()) {
      case START, RECOVER -> {
        Job job = store.job(id);
        yield task != null && task.stop() == null && job != null && !job.decided();
      }
      case STOP, FORCE_STOP -> task != null;
      case RELEASE -> remnant != null;
      case REMOVE -> task == null && (remnant == null || remnant.removing());
    };
  }

  private static Verb verb(Attempt task) {
    if (task.stop() != null) {
      return task.stop().forced() ? Verb.FORCE_STOP : Verb.STOP;
    }
    return Verb.RECOVER;
  }
}
