package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.api.model.Condition;
import dev.detent.api.model.EventList;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigList;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.api.model.JobList;
import dev.detent.api.model.Overview;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.write.Yamls;
import java.io.IOException;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Lists and gets JobConfigs, Jobs and events. */
final class ReadRoutes {
  // kubectl's page size.
  private static final int DEFAULT_LIMIT = 500;
  private static final int MAX_LIMIT = 5000;

  private record Page<T>(List<T> items, @Nullable String next) {}

  private final Partitions partitions;
  private final JobFinder jobs;

  ReadRoutes(Partitions partitions, JobFinder jobs) {
    this.partitions = partitions;
    this.jobs = jobs;
  }

  void addTo(Routes routes) {
    for (String scope : List.of(Api.ROOT, Routes.NAMESPACE)) {
      routes.get(scope + "/jobconfigs", this::jobConfigs);
      routes.get(scope + "/jobs", call -> jobs(call, null));
      routes.get(scope + "/events", call -> events(call, null, null));
    }
    routes.get(Api.ROOT + "/overview", this::overview);
    routes.get(Routes.JOBCONFIG, this::jobConfig);
    routes.get(Routes.JOBCONFIG + "/jobs", call -> jobs(call, existing(call.key())));
    routes.get(Routes.JOBCONFIG + "/events", call -> events(call, existing(call.key()), null));
    routes.get(Routes.JOB, call -> call.reply(jobs.find(call).job()));
    routes.get(
        Routes.JOB + "/events",
        call -> events(call, jobs.find(call).job().key(), call.key().name()));
  }

  private void jobConfigs(Call call) throws InterruptedException {
    Page<String> keys =
        page(new Listing.Keys(window(call, null), call.choice("condition", Condition.class)));
    List<JobConfigStatus> items =
        partitions.askFor(keys.items(), new Query.Statuses(keys.items())).stream()
            .sorted(Comparator.comparing(item -> item.namespace() + "/" + item.name()))
            .toList();
    call.reply(new JobConfigList(items, keys.next()));
  }

  private void jobs(Call call, @Nullable Key key) throws InterruptedException {
    Page<Job> page =
        page(new Listing.Jobs(window(call, key), call.choice("phase", JobPhase.class)));
    call.reply(new JobList(page.items(), page.next()));
  }

  private void events(Call call, @Nullable Key key, @Nullable String job)
      throws InterruptedException {
    Page<Event> page =
        page(new Listing.Events(window(call, key), job, call.time("since"), call.time("until")));
    call.reply(new EventList(page.items(), page.next()));
  }

  private void jobConfig(Call call) throws InterruptedException, IOException {
    boolean yaml = call.choice("output", Output.class) == Output.YAML;
    JobConfigDetail detail = one(call.key(), new Query.Detail(call.key().toString()));
    if (yaml) {
      call.reply(Call.TEXT, Yamls.print(detail.manifest()).getBytes(UTF_8));
    } else {
      call.reply(detail);
    }
  }

  private enum Output {
    JSON,
    YAML
  }

  private void overview(Call call) throws InterruptedException {
    List<Overview> parts = partitions.askAll(new Query.Counts());
    ToIntFunction<ToIntFunction<Overview>> sum = count -> parts.stream().mapToInt(count).sum();
    call.reply(
        new Overview(
            sum.applyAsInt(Overview::jobConfigs),
            sum.applyAsInt(Overview::failing),
            sum.applyAsInt(Overview::late),
            sum.applyAsInt(Overview::running),
            sum.applyAsInt(Overview::paused)));
  }

  private Key existing(Key key) throws InterruptedException {
    return one(key, new Query.Manifests(List.of(key.toString()))).key();
  }

  private <T> T one(Key key, Query<T> query) throws InterruptedException {
    return partitions.askFor(List.of(key.toString()), query).stream()
        .findFirst()
        .orElseThrow(() -> Failure.noJobConfig(key));
  }

  private <T> Page<T> page(Listing<T> listing) throws InterruptedException {
    String key = listing.window().key();
    int limit = listing.window().limit();
    List<Listing.Row<T>> rows =
        (key == null ? partitions.askAll(listing) : partitions.askFor(List.of(key), listing))
            .stream().sorted(Comparator.comparing(Listing.Row::position)).toList();
    return new Page<>(
        rows.stream().limit(limit).map(Listing.Row::item).toList(),
        rows.size() > limit ? encode(rows.get(limit - 1).position()) : null);
  }

  private static Listing.Window window(Call call, @Nullable Key key) {
    String token = call.text("continue");
    return new Listing.Window(
        call.namespace(),
        key == null ? null : key.toString(),
        LabelSelector.parse(call.text("labelSelector")),
        requireNonNullElse(call.text("search"), "").strip().toLowerCase(Locale.ROOT),
        token == null ? "" : decode(token),
        call.number("limit", 1, MAX_LIMIT, DEFAULT_LIMIT));
  }

  private static String encode(String position) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(position.getBytes(UTF_8));
  }

  private static String decode(String token) {
    try {
      String position = new String(Base64.getUrlDecoder().decode(token), UTF_8);
      if (Key.parse(position.split(" ", 2)[0]).isPresent()) {
        return position;
      }
    } catch (IllegalArgumentException e) {
      // Refused below.
    }
    throw Failure.badInput("continue", "is not a token that an earlier page gave");
  }
}
