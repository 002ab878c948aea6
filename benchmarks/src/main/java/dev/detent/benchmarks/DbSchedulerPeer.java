package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.CronSchedule;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;

/**
 * db-scheduler with lock-and-fetch. Its cheapest form is used: all jobs are instances of one task,
 * which parses its cron expression once, and task data is stored as it is and never rewritten.
 */
final class DbSchedulerPeer implements Peer {
  /**
   * {@code --try-settings} compares these, and the first was fastest at 10,000 jobs. {@code lower}
   * and {@code upper} are the limits of lock-and-fetch, as multiples of the threads.
   */
  static final List<String> CANDIDATES =
      List.of(
          "threads=20:connections=22:lower=4:upper=20:pollMillis=50",
          "threads=50:connections=52:lower=4:upper=20:pollMillis=50",
          "threads=20:connections=22:lower=1:upper=4:pollMillis=50",
          "threads=100:connections=102:lower=1:upper=4:pollMillis=50");

  /** Its documented table, without the index on priority, which is not in use. */
  private static final String TABLE =
      """
      CREATE TABLE scheduled_tasks (
        task_name text NOT NULL, task_instance text NOT NULL, task_data bytea,
        execution_time timestamptz NOT NULL, picked boolean NOT NULL, picked_by text,
        last_success timestamptz, last_failure timestamptz, consecutive_failures int,
        last_heartbeat timestamptz, version bigint NOT NULL, priority smallint,
        PRIMARY KEY (task_name, task_instance));
      CREATE INDEX ON scheduled_tasks (execution_time);
      CREATE INDEX ON scheduled_tasks (last_heartbeat);
      """;

  private final PeerSettings settings;
  private final Database database;
  private volatile CronSchedule schedule = new CronSchedule("0 0 0 1 1 ?", ZoneOffset.UTC);

  DbSchedulerPeer(PeerSettings settings, Database database) {
    this.settings = settings;
    this.database = database;
  }

  @Override
  public void start(int jobs, Handler handler) throws SQLException {
    database.execute(TABLE);
    Task<byte[]> task =
        Tasks.custom("report", byte[].class)
            .execute(
                (instance, context) -> {
                  handler.fired(
                      Workload.number(instance.getId()),
                      context.getExecution().executionTime,
                      Instant.now());
                  return new CompletionHandler.OnCompleteReschedule<>(schedule);
                });
    Scheduler scheduler =
        Scheduler.create(database.pool(), task)
            .serializer(new AsIs())
            .threads(settings.get("threads"))
            .pollUsingLockAndFetch(settings.get("lower"), settings.get("upper"))
            .pollingInterval(Duration.ofMillis(settings.get("pollMillis")))
            .build();
    scheduler.scheduleBatch(
        IntStream.range(0, jobs)
            .<TaskInstance<?>>mapToObj(
                job -> task.instance(Workload.name(job), Workload.pod(job).getBytes(UTF_8))),
        Instant.now().plus(Duration.ofDays(1)));
    scheduler.start();
  }

  @Override
  public void schedule(Rhythm rhythm) throws SQLException {
    schedule = new CronSchedule(rhythm.cron(), ZoneOffset.UTC);
    database.execute("UPDATE scheduled_tasks SET execution_time = '" + rhythm.first() + "'");
  }

  @Override
  public boolean isAtRest() throws SQLException {
    return !database.finds("SELECT 1 FROM scheduled_tasks WHERE picked");
  }

  @Override
  public void vacuum() throws SQLException {
    database.execute("VACUUM ANALYZE scheduled_tasks");
  }

  private static final class AsIs implements Serializer {
    @Override
    public byte[] serialize(Object data) {
      return (byte[]) data;
    }

    @Override
    public <T> T deserialize(Class<T> type, byte[] bytes) {
      return type.cast(bytes);
    }
  }
}
