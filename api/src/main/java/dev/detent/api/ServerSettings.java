package dev.detent.api;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens, and whom it answers.
 *
 * @param port 0 for any free one
 * @param advertisedUrl where other instances reach this one; by default its address and port
 * @param token allows everything, and is what instances show each other. Needed beyond loopback
 * @param readToken allows only reading
 * @param maxJobConfigSeries how many JobConfigs on this instance get metrics of their own
 */
public record ServerSettings(
    String address,
    int port,
    @Nullable URI advertisedUrl,
    @Nullable String token,
    @Nullable String readToken,
    int maxJobConfigSeries) {
  public static final String LOOPBACK = "127.0.0.1";

  /** At eight series each, about what a Prometheus expects of one target. */
  public static final int DEFAULT_MAX_JOBCONFIG_SERIES = 1000;

  public static ServerSettings onLoopback(int port) {
    return new ServerSettings(LOOPBACK, port, null, null, null, DEFAULT_MAX_JOBCONFIG_SERIES);
  }

  /** Leaves out the tokens. */
  @Override
  public String toString() {
    return address + ":" + port;
  }
}
