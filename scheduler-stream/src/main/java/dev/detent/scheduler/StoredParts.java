package dev.detent.scheduler;

import static java.util.Objects.requireNonNull;

import dev.detent.scheduler.core.CommandLog;
import dev.detent.scheduler.core.Effect;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.scheduler.core.Plan;
import dev.detent.scheduler.core.Starts;
import dev.detent.scheduler.core.Stored;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One key's stored parts during one step: read for the core, and written as its effects say. */
final class StoredParts implements Stored {
  private final Records records;
  private final Outbox outbox;
  private final Loader loader;
  private final Entry entry;
  private final UUID uid;
  private final Instant now;
  private @Nullable JobConfig config;

  StoredParts(Records records, Outbox outbox, Loader loader, Entry entry, UUID uid, Instant now) {
    this.records = records;
    this.outbox = outbox;
    this.loader = loader;
    this.entry = entry;
    this.uid = uid;
    this.now = now;
  }

  @Override
  public Plan plan() {
    return loaded().plan();
  }

  @Override
  public @Nullable JobConfig config() {
    if (config == null) {
      config = records.config(entry.key);
    }
    return config;
  }

  @Override
  public History history() {
    return records.history(entry.key);
  }

  @Override
  public CommandLog commands() {
    return records.commands(entry.key);
  }

  @Override
  public @Nullable JobRecord job(String name) {
    return records.job(entry.key, name);
  }

  Entry.Loaded loaded() {
    Entry.Loaded loaded = entry.loaded;
    if (loaded != null) {
      return loaded;
    }
    JobConfig stored = requireNonNull(config(), "its manifest is missing");
    Plan plan = Plan.ofStored(stored, fault -> outbox.fault(entry.key, null, fault, now));
    return loader.load(entry, stored, plan, uid);
  }

  void carryOut(Effect effect) {
    if (effect instanceof Effect.Start start) {
      start(start);
    } else if (effect instanceof Effect.Emit emit) {
      outbox.event(emit.event());
    } else if (effect instanceof Effect.Announce announce) {
      outbox.event(announce.event());
    } else if (effect instanceof Effect.Invoke invoke) {
      outbox.invocation(entry.key, invoke.invocation());
    } else if (effect instanceof Effect.SaveConfig save) {
      config = save.config();
      records.save(entry.key, save.config());
      loader.load(entry, save.config(), save.plan(), uid);
    } else if (effect instanceof Effect.SaveHistory save) {
      records.save(entry.key, save.history());
      entry.setLastFailed(save.history().lastFailed());
    } else if (effect instanceof Effect.SaveCommands save) {
      records.save(entry.key, save.commands());
    } else if (effect instanceof Effect.SaveJob save) {
      records.save(save.job());
    } else if (effect instanceof Effect.DropJob drop) {
      records.dropJob(entry.key, drop.name());
    }
  }

  private void start(Effect.Start start) {
    Entry.Loaded loaded = entry.loaded;
    byte[] tail =
        loaded == null || start.event().trigger() != Trigger.SCHEDULE ? null : loaded.startTail();
    if (tail != null) {
      outbox.scheduledStart(start.event(), tail);
    } else {
      outbox.invocation(entry.key, Starts.of(start, config(), uid));
      outbox.event(start.event());
    }
    outbox.count(start);
  }
}
