package dev.detent.api;

import dev.detent.scheduler.Scheduler;
import dev.detent.schemas.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/** Puts a query to partitions wherever they are. It is answered by all of them, or it fails. */
final class Partitions {
  static final String PATH = "/internal/v1/query";

  // Covers an orderly handover, and is short enough for a person to wait out.
  private static final Duration RETRY_FOR = Duration.ofSeconds(4);
  private static final Duration RETRY_EVERY = Duration.ofMillis(200);

  /** An instance answers from its own partitions alone, so a request cannot go round. */
  record Request(Set<Integer> partitions, Query<?> query) {}

  private static final class Unavailable extends Exception {
    Unavailable(String cause) {
      super(cause, null, false, false);
    }
  }

  private final Service<Scheduler> scheduler;
  private final Peers peers;
  private final URI self;
  private final Surveys surveys = new Surveys();

  Partitions(Service<Scheduler> scheduler, Peers peers, URI self) {
    this.scheduler = scheduler;
    this.peers = peers;
    this.self = self;
  }

  void addTo(Routes routes) {
    routes.post(PATH, this::answerPeer);
  }

  <T> List<T> askAll(Query<T> query) throws InterruptedException {
    return ask(IntStream.range(0, scheduler.get().partitions()).boxed().toList(), query);
  }

  /** Asks only the partitions that hold these keys. */
  <T> List<T> askFor(Collection<String> keys, Query<T> query) throws InterruptedException {
    return ask(keys.stream().map(scheduler.get()::partitionOf).distinct().toList(), query);
  }

  private <T> List<T> ask(List<Integer> partitions, Query<T> query) throws InterruptedException {
    long giveUpAt = System.nanoTime() + RETRY_FOR.toNanos();
    while (true) {
      try {
        return askOnce(partitions, query);
      } catch (Unavailable e) {
        if (System.nanoTime() - giveUpAt > 0) {
          throw new Failure(503, e.getMessage() + "; try again shortly");
        }
        Thread.sleep(RETRY_EVERY.toMillis());
      }
    }
  }

  private <T> List<T> askOnce(List<Integer> partitions, Query<T> query)
      throws Unavailable, InterruptedException {
    Set<Integer> local = new HashSet<>();
    Map<URI, Set<Integer>> remote = new HashMap<>();
    for (int partition : partitions) {
      if (scheduler.get().local(partition).isPresent()) {
        local.add(partition);
      } else {
        remote.computeIfAbsent(ownerOf(partition), owner -> new HashSet<>()).add(partition);
      }
    }
    Map<URI, CompletableFuture<HttpResponse<byte[]>>> replies = new HashMap<>();
    remote.forEach(
        (owner, owned) ->
            replies.put(
                owner,
                peers.post(
                    owner,
                    PATH,
                    new Request(owned, query),
                    query.patience(),
                    HttpResponse.BodyHandlers.ofByteArray())));
    List<T> answers = new ArrayList<>(answerHere(local, query));
    for (var reply : replies.entrySet()) {
      answers.addAll(read(reply.getKey(), reply.getValue(), query));
    }
    return answers;
  }

  private URI ownerOf(int partition) throws Unavailable {
    return scheduler
        .get()
        .ownerOf(partition)
        .filter(owner -> !owner.equals(self))
        .orElseThrow(
            () ->
                new Unavailable("partition " + partition + " is not firing on any scheduler yet"));
  }

  private static <T> List<T> read(
      URI owner, CompletableFuture<HttpResponse<byte[]>> pending, Query<T> query)
      throws Unavailable, InterruptedException {
    try {
      HttpResponse<byte[]> reply = pending.get(query.patience().toMillis(), TimeUnit.MILLISECONDS);
      if (reply.statusCode() == 200) {
        return Json.MAPPER.readValue(reply.body(), query.answerType());
      }
      String cause =
          "the scheduler at %s answers: %s"
              .formatted(owner, Peers.causeOf(reply.statusCode(), reply.body()));
      if (reply.statusCode() == 503) {
        throw new Unavailable(cause);
      }
      throw new Failure(502, cause);
    } catch (ExecutionException | TimeoutException | IOException e) {
      pending.cancel(true);
      throw new Unavailable("the scheduler at " + owner + " does not answer");
    }
  }

  private <T> List<T> answerHere(Set<Integer> partitions, Query<T> query) throws Unavailable {
    Views views = Views.firing(scheduler.get()).only(partitions);
    try {
      if (views.all().size() == partitions.size()) {
        List<T> answer = query.answer(views, surveys);
        // A partition that left during the read may have given only part of what it holds.
        if (views.stillFiring()) {
          return answer;
        }
      }
    } catch (InvalidStateStoreException e) {
      throw new Unavailable("a partition has just moved to another scheduler");
    }
    throw new Unavailable("partitions are moving between schedulers");
  }

  private void answerPeer(Call call) throws IOException {
    Request request = call.body(Request.class);
    Query<?> query = request.query();
    if (query == null || request.partitions() == null) {
      throw new Failure(400, "the body is not a query");
    }
    try {
      List<?> answer = answerHere(request.partitions(), query);
      call.reply(Call.JSON, Json.MAPPER.writerFor(query.answerType()).writeValueAsBytes(answer));
    } catch (Unavailable e) {
      throw new Failure(503, String.valueOf(e.getMessage()));
    }
  }
}
