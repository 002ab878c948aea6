package dev.detent.scheduler.store;

import static java.util.Objects.requireNonNullElse;

import dev.detent.scheduler.core.CommandLog;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.JobConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The two stores of one partition that a firing does not touch. Other threads may read them. */
public final class Records {
  /** Each JobConfig's {@link HotState}. */
  public static final String MACHINES = "machines";

  /** The manifests in force. */
  public static final String MANIFESTS = "manifests";

  /** Jobs, histories, command logs and journals, told apart by a key's first letter. */
  public static final String RECORDS = "records";

  private record StoredConfig(JobConfig jobConfig) implements Versioned {}

  private final KeyValueStore<String, byte[]> manifests;
  private final KeyValueStore<String, byte[]> records;
  private final Journal journal;

  public Records(KeyValueStore<String, byte[]> manifests, KeyValueStore<String, byte[]> records) {
    this.manifests = manifests;
    this.records = records;
    this.journal = new Journal(records);
  }

  public Journal journal() {
    return journal;
  }

  public @Nullable JobConfig config(String key) {
    StoredConfig stored = parse(manifests.get(key), StoredConfig.class);
    return stored == null ? null : stored.jobConfig();
  }

  public History history(String key) {
    return requireNonNullElse(parse(records.get("H" + key), History.class), History.EMPTY);
  }

  public CommandLog commands(String key) {
    return requireNonNullElse(parse(records.get("C" + key), CommandLog.class), CommandLog.EMPTY);
  }

  public @Nullable JobRecord job(String key, String name) {
    return parse(records.get(jobKey(key, name)), JobRecord.class);
  }

  /** The keys that have a record of a Job of this name. */
  public List<String> ownersOf(Key job) {
    List<String> owners = new ArrayList<>();
    String prefix = "J" + job + " ";
    try (KeyValueIterator<String, byte[]> found =
        records.prefixScan(prefix, new StringSerializer())) {
      found.forEachRemaining(entry -> owners.add(entry.key.substring(prefix.length())));
    }
    return owners;
  }

  public void save(String key, JobConfig config) {
    manifests.put(key, Json.bytes(new StoredConfig(config)));
  }

  public void save(String key, History history) {
    records.put("H" + key, Json.bytes(history));
  }

  public void save(String key, CommandLog commands) {
    records.put("C" + key, Json.bytes(commands));
  }

  public void save(JobRecord job) {
    records.put(jobKey(job.key(), job.name()), Json.bytes(job));
  }

  public void dropJob(String key, String name) {
    records.put(jobKey(key, name), null);
  }

  /** Drops all but its Jobs, which the core drops one by one. */
  public void drop(String key, Journal.Position position) {
    manifests.put(key, null);
    records.put("H" + key, null);
    records.put("C" + key, null);
    journal.drop(key, position);
  }

  /** The Job's name comes first, because people look for a Job without naming its JobConfig. */
  private static String jobKey(String key, String name) {
    return "J" + key.substring(0, key.indexOf('/') + 1) + name + " " + key;
  }

  static <T extends Versioned> @Nullable T parse(byte @Nullable [] bytes, Class<T> type) {
    try {
      return bytes == null ? null : Versioned.read(bytes, type);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "a stored " + type.getSimpleName() + " is unreadable: " + e.getMessage(), e);
    }
  }
}
