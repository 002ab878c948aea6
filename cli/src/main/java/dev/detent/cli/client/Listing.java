package dev.detent.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import java.util.List;
import java.util.Optional;

/** How {@code get} fetches and shows one kind of thing. */
interface Listing<T> {
  List<T> all(Route route) throws Failure;

  /** What a name stands for. */
  List<T> named(Key key) throws Failure;

  Key keyOf(T item);

  List<Column<T>> columns();

  /** Its whole form; empty if it has gone since it was listed. */
  Optional<JsonNode> tree(T item) throws Failure;

  record JobConfigs(Client client) implements Listing<JobConfigStatus> {
    @Override
    public List<JobConfigStatus> all(Route route) throws Failure {
      return client.list(route, JobConfigStatus.class);
    }

    @Override
    public List<JobConfigStatus> named(Key key) throws Failure {
      return List.of(client.get(Route.jobConfig(key), JobConfigDetail.class).status());
    }

    @Override
    public Key keyOf(JobConfigStatus config) {
      return new Key(config.namespace(), config.name());
    }

    @Override
    public List<Column<JobConfigStatus>> columns() {
      return Column.ofJobConfigs();
    }

    /** The manifest with a status, as kubectl has it, so that it can be applied again. */
    @Override
    public Optional<JsonNode> tree(JobConfigStatus config) throws Failure {
      return client
          .find(Route.jobConfig(keyOf(config)), JsonNode.class)
          .map(
              detail -> {
                ObjectNode status =
                    detail
                        .withObjectProperty("status")
                        .remove(
                            List.of(
                                "namespace", "name", "labels", "schedule", "concurrencyPolicy"));
                return detail.withObjectProperty("manifest").set("status", status);
              });
    }
  }

  record Jobs(Client client) implements Listing<Job> {
    @Override
    public List<Job> all(Route route) throws Failure {
      return client.list(route, Job.class);
    }

    /** The Job of that name, or else those of the JobConfig of that name. */
    @Override
    public List<Job> named(Key key) throws Failure {
      Optional<JobConfigDetail> config = new Target(null, key).jobConfig(client);
      return config.isPresent()
          ? config.get().jobs()
          : List.of(client.get(Route.job(key), Job.class));
    }

    @Override
    public Key keyOf(Job job) {
      return new Key(job.namespace(), job.name());
    }

    @Override
    public List<Column<Job>> columns() {
      return Column.ofJobs();
    }

    @Override
    public Optional<JsonNode> tree(Job job) {
      return Optional.of(Json.MAPPER.valueToTree(job));
    }
  }
}
