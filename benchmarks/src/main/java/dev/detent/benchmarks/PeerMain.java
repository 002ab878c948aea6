package dev.detent.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JVM of a peer. Its first round is on an hourly schedule, and shows how long a round takes.
 * The rest follow on the quickest cron schedule that keeps them apart.
 */
final class PeerMain {
  static final String URL_VARIABLE = "BENCHMARK_DATABASE";

  record Request(String system, int jobs, int rounds, int slack) {
    /** Far longer than either peer needs. */
    Duration roundLimit() {
      return Duration.ofSeconds(Math.min(Rhythm.HOURLY / 2, 120 + jobs / 100));
    }
  }

  /** Rounds, or else why there are none. */
  record Answer(List<Lateness> rounds, int period, double loadSeconds, @Nullable String overrun) {}

  private final Request request;
  private final Database database;
  private final Peer peer;
  private final List<Lateness> rounds = new ArrayList<>();
  private volatile Ledger ledger = new Ledger(new Rhythm(Instant.EPOCH, 1), 0, 0);

  private PeerMain(Request request) {
    PeerSettings settings = PeerSettings.parse(request.system());
    this.request = request;
    this.database =
        new Database(requireNonNull(System.getenv(URL_VARIABLE)), settings.get("connections"));
    this.peer = settings.create(database);
  }

  /** Takes the request as JSON, and the file for the answer. */
  public static void main(String[] args) {
    new Thread(PeerMain::haltWithParent).start();
    try {
      ObjectMapper json = new ObjectMapper();
      json.writeValue(
          Path.of(args[1]).toFile(), new PeerMain(json.readValue(args[0], Request.class)).answer());
      Runtime.getRuntime().halt(0);
    } catch (Exception e) {
      Progress.say(e.toString());
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  /** The parent holds the other end of standard input, which closes however the parent ends. */
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      Progress.say(e.toString());
    }
    Runtime.getRuntime().halt(1);
  }

  private Answer answer() throws Exception {
    Instant start = Instant.now();
    peer.start(request.jobs(), (job, slot, entered) -> ledger.record(job, slot, entered));
    double loadSeconds = Wait.secondsSince(start);
    Wait.upTo(Duration.ofMinutes(2), "the pool to fill", database::isFull);
    try {
      run(1, Rhythm.HOURLY);
      // The first round is the slowest, as a rule.
      run(request.rounds() - 1, (rounds.get(0).maxMillis() / 1e3 * 1.15 + 2) * request.slack());
      return new Answer(rounds, ledger.rhythm().period(), loadSeconds, null);
    } catch (Overrun e) {
      return new Answer(List.of(), 0, loadSeconds, e.getMessage());
    }
  }

  private void run(int count, double period) throws Exception {
    Rhythm rhythm = begin(count, period);
    for (int i = 0; i < count; i++) {
      int round = i;
      Instant next = rhythm.slot(round + 1);
      Wait.by(
          Collections.min(List.of(next, rhythm.slot(round).plus(request.roundLimit()))),
          () -> ledger.isComplete(round));
      rounds.add(ledger.lateness(round));
      Progress.say(
          "%s: round %d: %s".formatted(request.system(), rounds.size(), ledger.lateness(round)));
      Wait.by(next, peer::isAtRest);
      // Only where it cannot run into the next round.
      if (Instant.now().plusMillis(1_000 + request.jobs() / 50).isBefore(next)) {
        peer.vacuum();
      }
    }
    // A second firing of the last round's jobs would come after the first.
    Thread.sleep(1_000);
    ledger.check(count - 1);
  }

  private Rhythm begin(int count, double period) throws Exception {
    Rhythm rhythm =
        Rhythm.after(
            Instant.now().plusMillis((3_000L + request.jobs() / 15) * request.slack()), period);
    ledger = new Ledger(rhythm, request.jobs(), count);
    peer.schedule(rhythm);
    peer.vacuum();
    // Quartz looks for triggers up to a second ahead, and must be able to.
    if (Instant.now().plusSeconds(1).isAfter(rhythm.first())) {
      throw new Overrun("The schedules were not stored before their first slot.");
    }
    return rhythm;
  }
}
