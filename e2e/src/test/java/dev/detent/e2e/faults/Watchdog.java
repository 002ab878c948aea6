package dev.detent.e2e.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Restarts services that stop by themselves, and keeps asking each scheduler for a list. */
final class Watchdog {
  private final Installation site;
  private final List<String> expected;
  private final List<Breach.Found> found = new CopyOnWriteArrayList<>();
  private final AtomicInteger lists = new AtomicInteger();

  /** Every list must hold the expected keys. */
  Watchdog(Installation site, List<String> expected) {
    this.site = site;
    this.expected = expected;
  }

  void reviveServices() {
    for (Instance instance : site.instances()) {
      instance
          .revive()
          // A service that starts while Kafka is down gives up, and leaves it to its supervisor.
          .filter(lastWords -> !lastWords.contains("Cannot reach Kafka"))
          .ifPresent(lastWords -> found.add(Breach.CRASH.at("%s: %s", instance, lastWords)));
    }
  }

  /** A scheduler may be down or answer 503, but may not leave anything out. */
  void askForLists() {
    for (Instance scheduler : site.schedulers) {
      Instance.Reply reply = scheduler.get("/api/v1/jobconfigs?limit=5000");
      if (reply.status() == 200) {
        lists.incrementAndGet();
        Set<String> missing = new TreeSet<>(expected);
        Tail.json(reply.body().getBytes(UTF_8))
            .path("items")
            .forEach(
                item ->
                    missing.remove(
                        item.path("namespace").asText() + "/" + item.path("name").asText()));
        if (!missing.isEmpty()) {
          found.add(
              Breach.PARTIAL_LIST.at(
                  "%s left out %d at %s", scheduler, missing.size(), Instant.now()));
        }
      } else if (reply.status() != 503 && reply.status() != Instance.NO_ANSWER) {
        found.add(Breach.PARTIAL_LIST.at("%s answered %s", scheduler, reply));
      }
    }
  }

  int lists() {
    return lists.get();
  }

  List<Breach.Found> found() {
    return found;
  }
}
