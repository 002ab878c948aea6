package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.kafka.Health;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Answers {@code /healthz} and {@code /readyz} for every service of a server. */
final class Probes {
  private final List<Service<?>> services = new CopyOnWriteArrayList<>();

  void expect(Service<?> service) {
    services.add(service);
  }

  void addTo(Routes routes) {
    routes.open("/healthz", call -> answer(call, Health::live));
    routes.open("/readyz", call -> answer(call, Health::ready));
  }

  boolean ready() {
    return troubles(Health::ready).isEmpty();
  }

  private void answer(Call call, Predicate<Health> well) {
    List<String> troubles = troubles(well);
    call.context().status(troubles.isEmpty() ? 200 : 503);
    String text = troubles.isEmpty() ? "ok" : String.join("\n", troubles);
    call.reply(Call.TEXT, (text + "\n").getBytes(UTF_8));
  }

  private List<String> troubles(Predicate<Health> well) {
    List<String> troubles = new ArrayList<>();
    for (Service<?> service : services) {
      Health health = service.health();
      if (!well.test(health)) {
        troubles.add(service.name() + ": " + health.detail());
      }
    }
    return troubles;
  }
}
