package dev.detent.api;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.detent.api.model.Condition;
import dev.detent.api.model.Job;
import dev.detent.scheduler.PartitionView;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One page of a list. Each instance gives its first rows, and the caller merges them. */
interface Listing<T> extends Query<Listing.Row<T>> {
  /**
   * An item and its place in the list.
   *
   * @param position its key, then perhaps a space and more; a space sorts before any part of a key
   */
  record Row<T>(String position, T item) {}

  /**
   * The part of a list that is wanted.
   *
   * @param key the only key wanted, if there is just one
   * @param after the position at which the page before ended
   */
  record Window(
      @Nullable String namespace,
      @Nullable String key,
      LabelSelector labels,
      String search,
      String after,
      int limit) {
    boolean finds(String text) {
      return text.contains(search);
    }
  }

  Window window();

  /** The wanted rows of one key, in order. */
  Stream<Row<T>> rows(PartitionView view, String key);

  /** The keys that may have rows, in order. */
  default Iterator<String> candidates(Views views, Surveys surveys) {
    Window window = window();
    return window.key() != null
        ? List.of(window.key()).iterator()
        : views.keys(window.namespace(), window.after().split(" ", 2)[0]);
  }

  /** Gives one row more than the limit, if it can, to show that there is another page. */
  @Override
  default List<Row<T>> answer(Views views, Surveys surveys) {
    Window window = window();
    Iterator<String> keys = candidates(views, surveys);
    List<Row<T>> page = new ArrayList<>();
    while (keys.hasNext() && page.size() <= window.limit()) {
      String key = keys.next();
      views.of(key).stream()
          .flatMap(view -> rows(view, key))
          .filter(row -> row.position().compareTo(window.after()) > 0)
          .limit(window.limit() + 1L - page.size())
          .forEach(page::add);
    }
    return page;
  }

  /** The keys of JobConfigs, which are found in memory. */
  record Keys(Window window, @Nullable Condition condition) implements Listing<String> {
    @Override
    public Iterator<String> candidates(Views views, Surveys surveys) {
      String prefix = window.namespace() == null ? "" : window.namespace() + "/";
      return condition == null
          ? Listing.super.candidates(views, surveys)
          : surveys.keys(views, condition).filter(key -> key.startsWith(prefix)).iterator();
    }

    @Override
    public Stream<Row<String>> rows(PartitionView view, String key) {
      boolean wanted =
          window.finds(key) && view.labels(key).filter(window.labels()::matches).isPresent();

      return wanted ? Stream.of(new Row<>(key, key)) : Stream.empty();
    }

    @Override
    public TypeReference<List<Row<String>>> answerType() {
      return new TypeReference<>() {};
    }

    @Override
    public Duration patience() {
      return condition == null ? Listing.super.patience() : Surveys.PATIENCE;
    }
  }

  record Jobs(Window window, @Nullable JobPhase phase) implements Listing<Job> {
    @Override
    public Stream<Row<Job>> rows(PartitionView view, String key) {
      return Shown.jobs(view, key).stream()
          .filter(job -> phase == null || job.phase() == phase)
          .filter(job -> window.finds(key) || window.finds(job.name()))
          .filter(job -> window.labels().matches(job.labels()))
          .map(job -> new Row<>(position(key, job.slot(), job.name()), job))
          .sorted(Comparator.comparing(Row::position));
    }

    @Override
    public TypeReference<List<Row<Job>>> answerType() {
      return new TypeReference<>() {};
    }
  }

  record Events(
      Window window, @Nullable String job, @Nullable Instant since, @Nullable Instant until)
      implements Listing<Event> {
    @Override
    public Stream<Row<Event>> rows(PartitionView view, String key) {
      if (!window.finds(key) || !window.labels().matches(view.labels(key).orElse(Map.of()))) {
        return Stream.empty();
      }
      List<Row<Event>> rows = new ArrayList<>();
      Map<Instant, Integer> seen = new HashMap<>();
      for (Event event : view.events(key)) {
        int ordinal = seen.merge(event.at(), 1, Integer::sum);
        if ((job == null || isAbout(event, job)) && isInRange(event)) {
          rows.add(new Row<>(position(key, event.at(), "%05d".formatted(ordinal)), event));
        }
      }
      return rows.stream();
    }

    /** Skipped slots may be reported long after their time, and are wanted for either. */
    private boolean isInRange(Event event) {
      return overlaps(event.at(), event.at())
          || (event instanceof Event.Skipped slots && overlaps(slots.first(), slots.last()));
    }

    private boolean overlaps(Instant first, Instant last) {
      return (since == null || !last.isBefore(since)) && (until == null || !first.isAfter(until));
    }

    static boolean isAbout(Event event, String job) {
      return event instanceof Event.OfJob of
          ? of.job().equals(job)
          : event instanceof Event.CommandAccepted command && command.jobs().contains(job);
    }

    @Override
    public TypeReference<List<Row<Event>>> answerType() {
      return new TypeReference<>() {};
    }
  }

  private static String position(String key, Instant time, String rest) {
    // Without its sign bit, a time before 1970 sorts as text too.
    return key
        + " "
        + HexFormat.of().toHexDigits(time.toEpochMilli() ^ Long.MIN_VALUE)
        + " "
        + rest;
  }
}
