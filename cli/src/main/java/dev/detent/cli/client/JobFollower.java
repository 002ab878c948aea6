package dev.detent.cli.client;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Job;
import dev.detent.cli.terminal.EventLines;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Prints a Job's output until it ends. Its events tell the whole story; it is polled only for what
 * they cannot give: live output, and the rest of the story when the watch is lost.
 */
final class JobFollower {
  private static final Duration POLL = Duration.ofMillis(500);

  // Long enough for the last events of a Job that has gone to arrive, or for a server to restart.
  private static final int MAX_MISSES = 60;

  private final Client client;
  private final Key key;
  private final String jobConfig;
  private final PrintWriter out;
  private final PrintWriter err;
  private final BlockingQueue<Event.OfJob> events = new LinkedBlockingQueue<>();
  private final Set<String> printed = new HashSet<>();
  private final Set<String> reported = new HashSet<>();
  private volatile boolean watching = true;
  private int misses;

  JobFollower(Client client, Key key, String jobConfig, PrintWriter out, PrintWriter err) {
    this.client = client;
    this.key = key;
    this.jobConfig = jobConfig;
    this.out = out;
    this.err = err;
  }

  /** Gives the Job's result. */
  JobPhase follow(Watch watch) throws Failure {
    Thread reader = new Thread(() -> read(watch), "watch");
    reader.setDaemon(true);
    reader.start();
    while (true) {
      Event.OfJob event = nextEvent();
      if (event instanceof Event.Finished finished) {
        return conclude(finished.result(), finished.reason(), finished.message());
      } else if (event instanceof Event.TaskEnded ended) {
        ended(ended.task());
      } else if (event instanceof Event.Queued || event instanceof Event.Killing) {
        err.println(Printable.line(EventLines.summary(event)));
      } else if (event == null) {
        Optional<Job> finished = poll().filter(job -> job.phase().finished() && !watching);
        if (finished.isPresent()) {
          return conclude(
              finished.get().phase(), finished.get().reason(), finished.get().message());
        }
      }
    }
  }

  private Optional<Job> poll() throws Failure {
    Job job;
    try {
      job = client.get(Route.job(key).with("jobConfig", jobConfig), Job.class);
      misses = 0;
    } catch (Failure failure) {
      if (++misses > MAX_MISSES) {
        throw failure;
      }
      return Optional.empty();
    }
    // Several tasks at once would interleave, so each of those is printed when it ends.
    boolean single = job.progress() != null && job.progress().indexes() == 1;
    for (TaskStatus task : job.tasks()) {
      if (task.phase().ended()) {
        ended(task);
      } else if (single
          && task.phase() == TaskStatus.Phase.RUNNING
          && !printed.contains(task.name())) {
        printLog(task);
      }
    }
    return Optional.of(job);
  }

  private void ended(TaskStatus task) {
    String saved = requireNonNullElse(task.output(), "");
    // The saved lines can be cut short, or absent for a Pod that succeeded.
    boolean whole =
        !saved.isEmpty()
            && saved.length() < TaskStatus.MAX_OUTPUT_BYTES / 8
            && saved.lines().count() < 20;
    if (!printed.contains(task.name()) && !whole) {
      printLog(task);
    }
    if (printed.add(task.name())) {
      out.print(saved);
      out.flush();
    }
    if (reported.add(task.name()) && task.phase() != TaskStatus.Phase.SUCCEEDED) {
      err.println(Printable.line("task " + task.name() + " " + EventLines.outcome(task)));
    }
  }

  private void printLog(TaskStatus task) {
    Route log =
        Route.job(key)
            .then("logs")
            .with("jobConfig", jobConfig)
            .with("index", task.index())
            .with("attempt", task.attempt())
            .with("follow", !task.phase().ended());
    try {
      var reply = client.stream(log, true);
      printed.add(task.name());
      LogsCommand.copy(client, reply, out);
    } catch (Failure failure) {
      // If nothing was printed, the saved lines will be.
      if (printed.contains(task.name())) {
        err.println("The output of " + task.name() + " broke off; see 'detent logs " + key + "'.");
      }
    }
  }

  private JobPhase conclude(JobPhase result, @Nullable String reason, @Nullable String message) {
    err.println(
        Printable.line(
            "job "
                + key
                + " "
                + result.name().toLowerCase(Locale.ROOT)
                + EventLines.why(reason, message)));
    return result;
  }

  private Event.@Nullable OfJob nextEvent() throws Failure {
    try {
      return events.poll(POLL.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("Interrupted", e);
    }
  }

  private void read(Watch watch) {
    try {
      while (true) {
        if (watch.next() instanceof Event.OfJob event && event.job().equals(key.name())) {
          events.add(event);
        }
      }
    } catch (Failure lost) {
      watching = false;
    }
  }
}
