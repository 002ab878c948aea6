package dev.detent.executor.process;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that owns every attempt. It works in rounds that share one process table. */
final class Supervisor {
  /** How late an end is noticed. A round with nothing to do reads no file. */
  private static final Duration BUSY_PAUSE = Duration.ofMillis(20);

  private static final Duration IDLE_PAUSE = Duration.ofSeconds(1);

  /** SIGTERM, SIGKILL and the wait for both must fit a service's two seconds to shut down. */
  private static final Duration CLOSE_GRACE = Duration.ofMillis(700);

  static final Duration CLOSE_LIMIT = Duration.ofMillis(1400);

  /** No removal comes for a Job that moved to another host. Longer than a monthly job's period. */
  private static final Duration KEEP = Duration.ofDays(45);

  private static final Duration EXPIRY_PERIOD = Duration.ofHours(1);
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);

  private final BlockingQueue<Runnable> requests = new LinkedBlockingQueue<>();
  private final Map<Marker, Attempt> attempts = new LinkedHashMap<>();
  private final Set<Marker> open = ConcurrentHashMap.newKeySet();
  private final TaskDirectory directory;
  private final Platform platform;
  private final Starter starter;
  private volatile @Nullable String trouble;
  private @Nullable String roundTrouble;
  private @Nullable Long closingSince;
  private long expiredAt = System.nanoTime();

  Supervisor(TaskDirectory directory, ProcessSettings settings, Platform platform) {
    this.directory = directory;
    this.platform = platform;
    starter = new Starter(directory, settings, platform);
  }

  void ask(TaskId id, Consumer<Attempt> request) {
    requests.add(
        () -> request.accept(attempts.computeIfAbsent(Marker.of(id), marker -> track(id, marker))));
  }

  void abandon(Predicate<TaskId> tasks) {
    requests.add(() -> forget(attempt -> tasks.test(attempt.id) && attempt.abandon()));
  }

  void close() {
    long now = System.nanoTime();
    requests.add(() -> closingSince = requireNonNullElse(closingSince, now));
  }

  /** Whether more output may come. */
  boolean isOpen(Marker marker) {
    return open.contains(marker);
  }

  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  void run(TaskRuntime.Host host) {
    try {
      Duration pause = Duration.ZERO;
      while (closingSince == null || !(attempts.isEmpty() || past(closingSince, CLOSE_LIMIT))) {
        Runnable first = requests.poll(pause.toMillis(), TimeUnit.MILLISECONDS);
        pause = round(first, host);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      open.clear();
      trouble = "The process runtime has stopped.";
    }
  }

  private Duration round(@Nullable Runnable first, TaskRuntime.Host host) {
    roundTrouble = null;
    boolean writable = guarded(directory::prepare);
    for (Runnable request = first; request != null; request = requests.poll()) {
      guarded(request::run);
    }
    if (closingSince != null) {
      // Before the look, so that its table serves the signals too.
      boolean force = past(closingSince, CLOSE_GRACE);
      in(Attempt.Phase.RUNNING).forEach(attempt -> attempt.end(force, Endings.SHUTDOWN));
    }
    guarded(this::look);
    AtomicBoolean more = new AtomicBoolean();
    if (closingSince != null) {
      forget(attempt -> attempt.phase() == Attempt.Phase.WAITING && attempt.abandon());
    } else if (!writable || !guarded(() -> more.set(starter.start(attempts.values(), host)))) {
      var why = new Observation.NotCreated("HostError", Endings.cut(requireNonNull(roundTrouble)));
      in(Attempt.Phase.WAITING).forEach(attempt -> attempt.waits(why));
    }
    forget(attempt -> reported(attempt, host));
    if (past(expiredAt, EXPIRY_PERIOD)) {
      expiredAt = System.nanoTime();
      guarded(() -> directory.expire(Instant.now().minus(KEEP), attempts::containsKey));
    }
    if (roundTrouble != null && trouble == null) {
      LOG.warn("{}", roundTrouble);
    }
    trouble = roundTrouble;
    return more.get() ? Duration.ZERO : attempts.isEmpty() ? IDLE_PAUSE : BUSY_PAUSE;
  }

  private void look() throws IOException {
    List<Attempt> due = attempts.values().stream().filter(Attempt::due).toList();
    if (!due.isEmpty()) {
      ProcessTable table = ProcessTable.read(platform);
      due.forEach(attempt -> guarded(() -> attempt.look(table)));
    }
  }

  private boolean reported(Attempt attempt, TaskRuntime.Host host) {
    try {
      return attempt.report(host);
    } catch (IOException | RuntimeException e) {
      fail(e);
      return false;
    }
  }

  private Attempt track(TaskId id, Marker marker) {
    open.add(marker);
    return new Attempt(id, marker, directory.folder(marker));
  }

  private void forget(Predicate<Attempt> done) {
    for (Iterator<Attempt> each = attempts.values().iterator(); each.hasNext(); ) {
      Attempt attempt = each.next();
      if (done.test(attempt)) {
        each.remove();
        open.remove(attempt.marker);
      }
    }
  }

  private Stream<Attempt> in(Attempt.Phase phase) {
    return attempts.values().stream().filter(attempt -> attempt.phase() == phase);
  }

  /** A step that fails is tried again in the next round, and holds up no other. */
  private boolean guarded(Step step) {
    try {
      step.run();
      return true;
    } catch (IOException | RuntimeException e) {
      fail(e);
      return false;
    }
  }

  private void fail(Exception cause) {
    roundTrouble =
        "Cannot run processes just now: "
            + cause.getMessage()
            + " ("
            + cause.getClass().getSimpleName()
            + ").";
  }

  private static boolean past(long since, Duration span) {
    return System.nanoTime() - since >= span.toNanos();
  }
}
