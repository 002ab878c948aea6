package dev.detent.api;

import dev.detent.kafka.Health;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A service that a server answers for, which is attached some time after the server starts. */
final class Service<T> {
  private final String name;
  private volatile @Nullable T attached;
  private volatile Supplier<Health> health = () -> Health.notReady("starting");

  Service(String name) {
    this.name = name;
  }

  void attach(T service, Supplier<Health> health) {
    this.attached = service;
    this.health = health;
  }

  String name() {
    return name;
  }

  Health health() {
    return health.get();
  }

  T get() {
    T service = attached;
    if (service == null) {
      throw new Failure(503, "the " + name + " is starting");
    }
    return service;
  }
}
