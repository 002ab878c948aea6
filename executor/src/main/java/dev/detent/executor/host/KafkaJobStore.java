package dev.detent.executor.host;

import dev.detent.executor.core.Index;
import dev.detent.executor.core.Job;
import dev.detent.executor.core.JobId;
import dev.detent.executor.core.JobStore;
import dev.detent.schemas.Json;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Invocation;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Jobs in a Kafka Streams store. A key is the Job's record key, its uid and a part, joined by NUL:
 * {@code J} for the summary, {@code S} for the start, {@code T} and a number for an index. So a
 * scan meets a Job's summary before its indexes.
 */
final class KafkaJobStore implements JobStore {
  /** The largest start fits, or each step of a wide Job would parse it again. */
  private static final long LEAST_CACHE_BYTES = 1024 * 1024;

  /**
   * Values lately used are kept decoded, since parsing them again is a quarter of the thread's work
   * in a burst. All partitions together keep this fraction of the heap, counted as stored; decoded,
   * it is several times that.
   */
  private static final int HEAP_FRACTION = 64;

  private record Cached(Versioned value, int bytes) {}

  private final KeyValueStore<String, byte[]> store;
  private final BiConsumer<String, @Nullable String> unreadable;
  private final Map<String, Cached> cache = new LinkedHashMap<>(16, 0.75f, true);
  private final long cacheLimit;
  private long cachedBytes;

  /**
   * @param unreadable is told the key and the cause of a broken value, which then counts as absent
   */
  KafkaJobStore(
      KeyValueStore<String, byte[]> store,
      int partitions,
      BiConsumer<String, @Nullable String> unreadable) {
    this.store = store;
    this.unreadable = unreadable;
    cacheLimit =
        Math.max(LEAST_CACHE_BYTES, Runtime.getRuntime().maxMemory() / HEAP_FRACTION / partitions);
  }

  @Override
  public Invocation.@Nullable Start start(JobId id) {
    return get(key(id, "S"), Invocation.Start.class);
  }

  @Override
  public @Nullable Job job(JobId id) {
    return get(key(id, "J"), Job.class);
  }

  @Override
  public @Nullable Index index(JobId id, int number) {
    return get(key(id, "T" + number), Index.class);
  }

  @Override
  public void putStart(JobId id, Invocation.@Nullable Start start) {
    put(key(id, "S"), start);
  }

  @Override
  public void putJob(JobId id, @Nullable Job job) {
    put(key(id, "J"), job);
  }

  @Override
  public void putIndex(JobId id, int number, @Nullable Index index) {
    put(key(id, "T" + number), index);
  }

  @Override
  public void scan(Consumer<Job> jobs, BiConsumer<Job, Index> indexes) {
    try (KeyValueIterator<String, byte[]> all = store.all()) {
      Job job = null;
      while (all.hasNext()) {
        KeyValue<String, byte[]> entry = all.next();
        if (entry.key.endsWith("\0J")) {
          job = decode(entry.key, entry.value, Job.class);
          if (job != null) {
            jobs.accept(job);
          }
        } else if (job != null && entry.key.startsWith(key(job.id(), "T"))) {
          Index index = decode(entry.key, entry.value, Index.class);
          if (index != null) {
            indexes.accept(job, index);
          }
        }
      }
    }
  }

  private static String key(JobId id, String part) {
    return id.key() + '\0' + id.uid() + '\0' + part;
  }

  private <T extends Versioned> @Nullable T get(String key, Class<T> type) {
    Cached cached = cache.get(key);
    if (cached != null) {
      return type.cast(cached.value());
    }
    byte[] bytes = store.get(key);
    if (bytes == null) {
      return null;
    }
    T value = decode(key, bytes, type);
    remember(key, value == null ? null : new Cached(value, bytes.length));
    return value;
  }

  private void put(String key, @Nullable Versioned value) {
    if (value == null) {
      store.put(key, null);
      remember(key, null);
      return;
    }
    byte[] bytes = Json.bytes(value);
    if (bytes.length > Limits.RECORD_BYTES) {
      // The changelog would refuse it, and take the whole transaction with it.
      throw new IllegalArgumentException("the Job is too large to store");
    }
    store.put(key, bytes);
    remember(key, new Cached(value, bytes.length));
  }

  private void remember(String key, @Nullable Cached entry) {
    Cached old = entry == null ? cache.remove(key) : cache.put(key, entry);
    cachedBytes += (entry == null ? 0 : entry.bytes()) - (old == null ? 0 : old.bytes());
    for (Iterator<Cached> eldest = cache.values().iterator(); cachedBytes > cacheLimit; ) {
      cachedBytes -= eldest.next().bytes();
      eldest.remove();
    }
  }

  private <T extends Versioned> @Nullable T decode(String key, byte[] bytes, Class<T> type) {
    try {
      return Versioned.read(bytes, type);
    } catch (IOException e) {
      unreadable.accept(key.replace('\0', ' '), e.getMessage());
      return null;
    }
  }
}
