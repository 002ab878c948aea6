package dev.detent.e2e.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.testkit.ApiReply;
import dev.detent.testkit.ApiRequest;
import dev.detent.testkit.StandInApiServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;

/** What the API server, the cluster's other users and careless producers do. */
final class OutsideFaults {
  static final String LOST_REPLIES = "replies to creates lost";
  static final String EXPIRED_WATCH = "watches expired with 410";
  static final String DELETED_PODS = "Pods deleted by someone else";
  static final String POISON = "poison on every topic";

  private static final List<String> BAD_VALUES =
      List.of(
          "\u0000\u0001 not text",
          "{\"version\": 1, \"type\": \"Start\"",
          "{\"version\": 1, \"type\": \"Start\"}",
          "[1, 2]",
          "null",
          "",
          "[".repeat(5_000));

  private final StandInApiServer api;
  private final Witness witness;
  private final List<String> keys;
  private final Object downTurn = new Object();
  private final Object slowTurn = new Object();

  OutsideFaults(StandInApiServer api, Witness witness, List<String> keys) {
    this.api = api;
    this.witness = witness;
    this.keys = keys;
  }

  List<Fault> all() {
    return List.of(
        new Fault("API server down", 4, this::down),
        new Fault("API server slow", 4, this::slow),
        new Fault("API server answers 429", 4, random -> refuse(ApiReply.throttled(1), random)),
        new Fault("API server answers 500", 4, random -> refuse(ApiReply.serverError(), random)),
        new Fault(LOST_REPLIES, 4, this::loseReplies),
        new Fault(EXPIRED_WATCH, 4, this::expireWatches),
        new Fault(DELETED_PODS, 4, random -> meddle(api::delete, random)),
        new Fault("Pods evicted", 4, random -> meddle(api::evict, random)),
        new Fault(POISON, 4, this::poison));
  }

  private String down(Random random) {
    int millis = random.nextInt(2_000, 6_000);
    synchronized (downTurn) {
      api.down();
      Waits.pass(millis);
      api.up();
    }
    return "for " + millis + " ms";
  }

  private String slow(Random random) {
    int millis = random.nextInt(500, 3_000);
    synchronized (slowTurn) {
      api.faults().slow(Duration.ofMillis(millis));
      Waits.pass(4_000);
      api.faults().slow(Duration.ZERO);
    }
    return millis + " ms a request";
  }

  private String refuse(ApiReply reply, Random random) {
    int times = random.nextInt(20, 100);
    api.faults().reply(request -> true, times, reply);
    return times + " times";
  }

  private String loseReplies(Random random) {
    int times = random.nextInt(5, 30);
    api.faults().loseReply(ApiRequest.is("create"), times);
    return times + " times";
  }

  private String expireWatches(Random random) {
    int times = random.nextInt(1, 4);
    for (int i = 0; i < times; i++) {
      api.faults().expireWatches();
      Waits.pass(500);
    }
    return times + " times";
  }

  /** Picks among all Pods, so it also meets those that have ended and are not yet released. */
  private String meddle(BiPredicate<String, String> action, Random random) {
    List<JsonNode> pods = new ArrayList<>(api.pods());
    Collections.shuffle(pods, random);
    int hit = 0;
    for (Iterator<JsonNode> each = pods.iterator(); each.hasNext() && hit < 25; ) {
      JsonNode metadata = each.next().path("metadata");
      if (action.test(metadata.path("namespace").asText(), metadata.path("name").asText())) {
        hit++;
      }
    }
    return hit + " Pods";
  }

  private String poison(Random random) {
    String key = Fault.any(keys, random);
    for (String value : BAD_VALUES) {
      witness.poisonInput("detent.jobconfigs", key, value.isEmpty() ? "kind: Nonsense" : value);
      witness.poisonInput("detent.commands", key, value);
    }
    for (String topic :
        List.of("invocations", "job-status", "events", "scheduler-inbox", "executor-inbox")) {
      String name = "detent." + topic;
      BAD_VALUES.forEach(value -> witness.plant(name, key, value));
      witness.plant(name, key, null);
      witness.plant(name, null, "{}");
    }
    return "under " + key;
  }
}
