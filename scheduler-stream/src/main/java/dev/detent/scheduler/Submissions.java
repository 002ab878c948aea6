package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.Topics;
import dev.detent.scheduler.store.Letter;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.write.ManifestWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes changes to the input topics, as any producer might, and waits for their committed answers.
 */
public final class Submissions implements AutoCloseable {
  private final Topics topics;
  private final EventFeed events;
  private final KafkaProducer<String, byte[]> producer;

  Submissions(KafkaSettings kafka, EventFeed events) {
    this.topics = kafka.topics();
    this.events = events;
    Properties properties = kafka.client();
    properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    // Someone is waiting for the answer, so say soon that Kafka is out of reach.
    properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 10_000);
    this.producer =
        new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  /**
   * Submits changes in order.
   *
   * @return an answer for each, empty where none came in time: that change may yet be taken
   * @throws IOException if Kafka does not take them; some may have been written
   */
  public List<Optional<Event.Answer>> submit(List<Submission> changes, Duration patience)
      throws IOException, InterruptedException {
    String batch = UUID.randomUUID() + "#";
    Map<String, CompletableFuture<Event.Answer>> answers = new LinkedHashMap<>();
    for (int i = 0; i < changes.size(); i++) {
      answers.put(batch + i, new CompletableFuture<>());
    }
    Set<String> keys =
        changes.stream().map(change -> change.key().toString()).collect(Collectors.toSet());
    EventFeed.Subscription subscription =
        events.subscribe(keys::contains, event -> match(event, answers));
    try (subscription) {
      CompletableFuture<Void> all =
          CompletableFuture.allOf(answers.values().toArray(CompletableFuture<?>[]::new));
      for (int i = 0; i < changes.size() && !all.isDone(); i++) {
        var unused =
            producer.send(
                recordOf(changes.get(i), batch + i), (written, failure) -> fail(all, failure));
      }
      all.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(
          "Kafka did not take the change: " + requireNonNullElse(e.getCause(), e).getMessage(), e);
    } catch (TimeoutException e) {
      return collect(answers.values());
    }
    return collect(answers.values());
  }

  private ProducerRecord<String, byte[]> recordOf(Submission change, String request) {
    String key = change.key().toString();
    ProducerRecord<String, byte[]> record;
    if (change instanceof Submission.Apply apply) {
      record =
          new ProducerRecord<>(
              topics.jobConfigs(), key, Json.bytes(ManifestWriter.tree(apply.config())));
    } else if (change instanceof Submission.Order order) {
      record = new ProducerRecord<>(topics.commands(), key, Json.bytes(order.command()));
    } else if (change instanceof Submission.Invalid invalid) {
      record =
          new ProducerRecord<>(
              topics.schedulerInbox(),
              key,
              Letter.rejection(request, Intake.shorten(invalid.problems())).toBytes());
    } else {
      record = new ProducerRecord<>(topics.jobConfigs(), key, null);
    }
    record.headers().add(Intake.REQUEST_HEADER, request.getBytes(UTF_8));
    return record;
  }

  private static void match(Event event, Map<String, CompletableFuture<Event.Answer>> answers) {
    if (event instanceof Event.Answer answer) {
      CompletableFuture<Event.Answer> waiting = answers.get(answer.request());
      if (waiting != null) {
        waiting.complete(answer);
      }
    }
  }

  private static void fail(CompletableFuture<Void> all, @Nullable Exception failure) {
    if (failure != null) {
      all.completeExceptionally(failure);
    }
  }

  private static List<Optional<Event.Answer>> collect(
      Collection<CompletableFuture<Event.Answer>> answers) {
    return answers.stream().map(answer -> Optional.ofNullable(answer.getNow(null))).toList();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(1));
  }
}
