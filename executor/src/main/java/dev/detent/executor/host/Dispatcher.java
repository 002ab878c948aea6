package dev.detent.executor.host;

import dev.detent.executor.core.Action;
import dev.detent.executor.core.Action.Order;
import dev.detent.executor.core.JobId;
import dev.detent.executor.core.Jobs;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Hands one partition's committed orders to the runtimes. Only so many tasks of a namespace await
 * creation in a runtime; of the others this keeps the names, and their templates stay in the store.
 */
final class Dispatcher {
  /**
   * Per namespace, over all partitions. It keeps an API server busy while the answers go round
   * through Kafka.
   */
  static final int WINDOW = 1024;

  /** The least for one partition, where a single wide Job has all its tasks. */
  private static final int LEAST_WINDOW = 32;

  /** Processes have a lane apart, so that a cluster's trouble does not hold them. */
  private record Place(String namespace, boolean process) {}

  private static final class Lane {
    final Map<TaskId, Order> waiting = new LinkedHashMap<>();
    final Set<TaskId> handed = new HashSet<>();
  }

  private final Jobs jobs;
  private final Wiring wiring;
  private final BiConsumer<JobId, RuntimeException> onFault;
  private final int window;
  private final Map<Place, Lane> lanes = new HashMap<>();

  Dispatcher(Jobs jobs, Wiring wiring, BiConsumer<JobId, RuntimeException> onFault) {
    this.jobs = jobs;
    this.wiring = wiring;
    this.onFault = onFault;
    window = Math.max(LEAST_WINDOW, WINDOW / wiring.ownership().partitions());
  }

  /** Whether any task awaits creation. */
  boolean creating() {
    return !lanes.isEmpty();
  }

  void carryOut(Order order) {
    Place place = new Place(order.task().namespace(), order.process());
    if (order.verb() == Action.Verb.START
        || (order.verb() == Action.Verb.RECOVER && !jobs.seen(order.task()))) {
      Lane lane = lanes.computeIfAbsent(place, p -> new Lane());
      lane.waiting.put(order.task(), order);
      advance(place, lane);
    } else {
      hand(order);
    }
  }

  /** Makes room once a task is known to exist or to have ended. */
  void observed(TaskId task, Observation seen) {
    if (lanes.isEmpty() || seen instanceof Observation.NotCreated) {
      return;
    }
    for (boolean process : List.of(false, true)) {
      Place place = new Place(task.namespace(), process);
      Lane lane = lanes.get(place);
      if (lane == null) {
        continue;
      }
      // A former owner created it, so it has no need to wait its turn before it is followed.
      Order inherited = lane.waiting.remove(task);
      if (inherited != null) {
        hand(inherited);
      } else if (!(seen instanceof Observation.Stray)) {
        lane.handed.remove(task);
      }
      advance(place, lane);
    }
  }

  private void advance(Place place, Lane lane) {
    Iterator<Order> waiting = lane.waiting.values().iterator();
    while (lane.handed.size() < window && waiting.hasNext()) {
      Order order = waiting.next();
      waiting.remove();
      if (hand(order)) {
        lane.handed.add(order.task());
      }
    }
    if (lane.handed.isEmpty()) {
      lanes.remove(place);
    }
  }

  private boolean hand(Order order) {
    TaskId id = order.task();
    TaskRuntime runtime = wiring.runtimes().of(order);
    try {
      if (!jobs.stands(order)) {
        return false;
      }
      switch (order.verb()) {
        case START -> runtime.start(jobs.task(id));
        case RECOVER -> runtime.recover(jobs.task(id), jobs.seen(id));
        case STOP -> runtime.stop(id, false);
        case FORCE_STOP -> runtime.stop(id, true);
        case RELEASE -> runtime.release(id);
        case REMOVE -> runtime.remove(id);
      }
    } catch (RuntimeException e) {
      onFault.accept(JobId.of(id), e);
      return false;
    }
    if (order.verb() == Action.Verb.START && id.attempt() > 1) {
      wiring.metrics().retries.increment();
    }
    return true;
  }
}
