package dev.detent.kafka;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;

/**
 * What differs between the instances of a service.
 *
 * @param stateDir a cache: it can be deleted while the instance is down
 * @param advertisedUrl where other instances reach this one over HTTP
 * @param clockOffset added to the system clock, so that a test can make instances disagree
 */
public record HostSettings(
    Path stateDir, URI advertisedUrl, int threads, int standbys, Duration clockOffset) {
  public HostSettings(Path stateDir, URI advertisedUrl) {
    this(stateDir, advertisedUrl, 1, 1, Duration.ZERO);
  }
}
