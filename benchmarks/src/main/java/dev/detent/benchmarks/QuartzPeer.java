package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.quartz.CronScheduleBuilder;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDataMap;
import org.quartz.JobDetail;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.utils.ConnectionProvider;
import org.quartz.utils.DBConnectionManager;

/** Quartz with its clustered JDBC store, acquiring triggers in batches as large as its threads. */
final class QuartzPeer implements Peer {
  /**
   * {@code --try-settings} compares these. {@code index} adds one to those that Quartz ships, in
   * the order in which it acquires triggers, so that no batch sorts all that are due.
   */
  static final List<String> CANDIDATES =
      List.of(
          "threads=100:connections=8:index=1",
          "threads=20:connections=23:index=0",
          "threads=100:connections=103:index=0",
          "threads=400:connections=8:index=1");

  private final PeerSettings settings;
  private final Database database;

  QuartzPeer(PeerSettings settings, Database database) {
    this.settings = settings;
    this.database = database;
  }

  @Override
  public void start(int jobs, Handler handler)
      throws IOException, SQLException, SchedulerException {
    try (InputStream tables =
        Scheduler.class.getResourceAsStream("impl/jdbcjobstore/tables_postgres.sql")) {
      database.execute(new String(requireNonNull(tables).readAllBytes(), UTF_8));
    }
    if (settings.get("index") != 0) {
      database.execute(
          "CREATE INDEX ON qrtz_triggers (sched_name, trigger_state, next_fire_time, priority DESC)");
    }
    DBConnectionManager.getInstance().addConnectionProvider("pool", new Pool());
    Scheduler scheduler = new StdSchedulerFactory(properties()).getScheduler();
    Job job =
        context ->
            handler.fired(
                Workload.number(context.getJobDetail().getKey().getName()),
                context.getScheduledFireTime().toInstant(),
                Instant.now());
    scheduler.setJobFactory((bundle, owner) -> job);
    for (int from = 0; from < jobs; from += 1_000) {
      Map<JobDetail, Set<? extends Trigger>> batch = new LinkedHashMap<>();
      IntStream.range(from, Math.min(jobs, from + 1_000))
          .forEach(number -> batch.put(detail(number), Set.of(trigger(number))));
      scheduler.scheduleJobs(batch, true);
      if (from == 0) {
        // Or the rest would be stored under plans made for empty tables.
        vacuum();
      }
    }
    scheduler.start();
  }

  private static JobDetail detail(int job) {
    return JobBuilder.newJob(Job.class)
        .withIdentity(Workload.name(job))
        .usingJobData(new JobDataMap(Map.of("pod", Workload.pod(job).getBytes(UTF_8))))
        .build();
  }

  private static Trigger trigger(int job) {
    return TriggerBuilder.newTrigger()
        .withIdentity(Workload.name(job))
        .startAt(Date.from(Instant.now().plus(Duration.ofDays(1))))
        .withSchedule(
            CronScheduleBuilder.cronSchedule("0 0 * * * ?")
                .inTimeZone(TimeZone.getTimeZone(ZoneOffset.UTC)))
        .build();
  }

  private Properties properties() {
    String threads = Integer.toString(settings.get("threads"));
    Properties p = new Properties();
    p.put("org.quartz.scheduler.instanceId", "only");
    p.put("org.quartz.threadPool.threadCount", threads);
    p.put("org.quartz.scheduler.batchTriggerAcquisitionMaxCount", threads);
    // The shortest allowed. It also has the first batch acquired before its slot.
    p.put("org.quartz.scheduler.idleWaitTime", "1000");
    p.put("org.quartz.jobStore.class", "org.quartz.impl.jdbcjobstore.JobStoreTX");
    p.put(
        "org.quartz.jobStore.driverDelegateClass",
        "org.quartz.impl.jdbcjobstore.PostgreSQLDelegate");
    p.put("org.quartz.jobStore.dataSource", "pool");
    p.put("org.quartz.jobStore.isClustered", "true");
    // Its manual requires this with batches.
    p.put("org.quartz.jobStore.acquireTriggersWithinLock", "true");
    // A late trigger is then simply fired, and never waits for the slower handling of misfires.
    p.put("org.quartz.jobStore.misfireThreshold", "3600000");
    return p;
  }

  @Override
  public void schedule(Rhythm rhythm) throws SQLException {
    long first = rhythm.first().toEpochMilli();
    database.execute(
        "UPDATE qrtz_cron_triggers SET cron_expression = '"
            + rhythm.cron()
            + "';"
            + "UPDATE qrtz_triggers SET start_time = "
            + first
            + ", next_fire_time = "
            + first);
  }

  @Override
  public boolean isAtRest() throws SQLException {
    return !database.finds("SELECT 1 FROM qrtz_fired_triggers WHERE state = 'EXECUTING'");
  }

  /** Not the fired triggers: statistics of that table at rest would have it scanned in a burst. */
  @Override
  public void vacuum() throws SQLException {
    database.execute("VACUUM ANALYZE qrtz_triggers, qrtz_cron_triggers, qrtz_job_details");
  }

  private final class Pool implements ConnectionProvider {
    @Override
    public Connection getConnection() throws SQLException {
      return database.pool().getConnection();
    }

    @Override
    public void initialize() {}

    @Override
    public void shutdown() {}
  }
}
