package dev.detent.api;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.type.TypeReference;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.api.model.Overview;
import dev.detent.scheduler.PartitionView;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.JobConfig;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A question that each instance answers from its own partitions. It travels as JSON. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(Listing.Keys.class),
  @JsonSubTypes.Type(Listing.Jobs.class),
  @JsonSubTypes.Type(Listing.Events.class),
  @JsonSubTypes.Type(Query.Statuses.class),
  @JsonSubTypes.Type(Query.Detail.class),
  @JsonSubTypes.Type(Query.Manifests.class),
  @JsonSubTypes.Type(Query.JobUnder.class),
  @JsonSubTypes.Type(Query.JobAnywhere.class),
  @JsonSubTypes.Type(Query.Counts.class)
})
interface Query<T> {
  List<T> answer(Views views, Surveys surveys);

  TypeReference<List<T>> answerType();

  /** How long another instance may take. By then a frozen one has lost its partitions. */
  default Duration patience() {
    return Duration.ofSeconds(10);
  }

  private static <T> List<T> each(
      Views views, List<String> keys, BiFunction<PartitionView, String, Optional<T>> read) {
    return keys.stream()
        .flatMap(key -> views.of(key).flatMap(view -> read.apply(view, key)).stream())
        .toList();
  }

  record Statuses(List<String> keys) implements Query<JobConfigStatus> {
    @Override
    public List<JobConfigStatus> answer(Views views, Surveys surveys) {
      return each(views, keys, Shown::status);
    }

    @Override
    public TypeReference<List<JobConfigStatus>> answerType() {
      return new TypeReference<>() {};
    }
  }

  record Detail(String key) implements Query<JobConfigDetail> {
    @Override
    public List<JobConfigDetail> answer(Views views, Surveys surveys) {
      return each(views, List.of(key), Shown::detail);
    }

    @Override
    public TypeReference<List<JobConfigDetail>> answerType() {
      return new TypeReference<>() {};
    }
  }

  record Manifests(List<String> keys) implements Query<JobConfig> {
    @Override
    public List<JobConfig> answer(Views views, Surveys surveys) {
      return each(views, keys, PartitionView::manifest);
    }

    @Override
    public TypeReference<List<JobConfig>> answerType() {
      return new TypeReference<>() {};
    }
  }

  /** A Job, and the executor that has its live output. */
  record Found(Job job, @Nullable String executor) {}

  record JobUnder(List<String> keys, String name) implements Query<Found> {
    @Override
    public List<Found> answer(Views views, Surveys surveys) {
      return each(views, keys, (view, key) -> Shown.job(view, key, name));
    }

    @Override
    public TypeReference<List<Found>> answerType() {
      return new TypeReference<>() {};
    }
  }

  record JobAnywhere(Key job) implements Query<Found> {
    @Override
    public List<Found> answer(Views views, Surveys surveys) {
      List<String> keys = views.all().stream().flatMap(v -> v.ownersOf(job).stream()).toList();
      return new JobUnder(keys, job.name()).answer(views, surveys);
    }

    @Override
    public TypeReference<List<Found>> answerType() {
      return new TypeReference<>() {};
    }
  }

  record Counts() implements Query<Overview> {
    @Override
    public List<Overview> answer(Views views, Surveys surveys) {
      return views.all().stream().map(surveys::counts).toList();
    }

    @Override
    public TypeReference<List<Overview>> answerType() {
      return new TypeReference<>() {};
    }

    @Override
    public Duration patience() {
      return Surveys.PATIENCE;
    }
  }
}
