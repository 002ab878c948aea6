package dev.detent.scheduler.core;

import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** History limits and times to live, which keep a JobConfig's state and its Pods bounded. */
final class Retention {
  /** How long a key with no JobConfig keeps its Job, or its rejections. Furiko's default. */
  private static final Duration LINGER = Duration.ofHours(1);

  private static final HistoryLimits UNCONFIGURED = new HistoryLimits(1, 1, LINGER.toSeconds());

  private Retention() {}

  static void keep(Turn turn, JobRecord finished) {
    prune(turn, turn.history().with(finished, turn.now));
  }

  static void prune(Turn turn) {
    prune(turn, turn.history());
  }

  static void sweep(Turn turn) {
    if (turn.sweepAt != null && !turn.sweepAt.isAfter(turn.now)) {
      prune(turn);
      turn.gone = turn.isNew();
    }
  }

  static void lingerIfUnconfigured(Turn turn) {
    if (turn.isNew()) {
      turn.sweepAt = turn.now.plus(LINGER);
    }
  }

  static void remove(Turn turn, String name, String uid) {
    turn.add(new Effect.Invoke(new Invocation.Remove(name, uid)));
    turn.add(new Effect.DropJob(name));
  }

  private static void prune(Turn turn, History history) {
    JobConfig config = turn.config();
    HistoryLimits limits = config == null ? UNCONFIGURED : config.spec().history();
    long successes = history.kept().stream().filter(History.Kept::succeeded).count();
    long surplusSuccesses = successes - limits.successful();
    long surplusFailures = history.kept().size() - successes - limits.failed();
    List<History.Kept> kept = new ArrayList<>();
    turn.sweepAt = null;
    for (History.Kept job : history.kept()) {
      boolean surplus = job.succeeded() ? surplusSuccesses-- > 0 : surplusFailures-- > 0;
      Long ttl = job.ttlSeconds() != null ? job.ttlSeconds() : limits.ttlSeconds();
      Instant expiry = ttl == null ? null : job.finishedAt().plusSeconds(ttl);
      if (surplus || (expiry != null && !expiry.isAfter(turn.now))) {
        remove(turn, job.name(), job.uid());
      } else {
        kept.add(job);
        turn.sweepAt = State.earlier(turn.sweepAt, expiry);
      }
    }
    turn.history(history.keeping(kept));
  }
}
