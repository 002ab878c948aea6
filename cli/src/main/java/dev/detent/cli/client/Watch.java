package dev.detent.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.api.model.WatchLine;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.jspecify.annotations.Nullable;

/** Every event that is committed after this has been opened. */
final class Watch {
  private final Client client;
  private final BufferedReader lines;

  /** Each of the three narrows it, unless null. */
  Watch(Client client, @Nullable String namespace, @Nullable String name, @Nullable String job)
      throws Failure {
    this.client = client;
    Route route =
        Route.of("watch/events").with("namespace", namespace).with("name", name).with("job", job);
    try {
      this.lines =
          new BufferedReader(
              new InputStreamReader(client.stream(route, false).getInputStream(), UTF_8));
    } catch (IOException e) {
      throw client.lost(e);
    }
  }

  /**
   * Waits for the next event. It never ends quietly, since events are being missed from then on.
   */
  Event next() throws Failure {
    try {
      for (String text = lines.readLine(); text != null; text = lines.readLine()) {
        WatchLine line = Json.MAPPER.readValue(text, WatchLine.class);
        if (line.end() != null) {
          throw new Failure("The server ended the watch: " + line.end() + ".");
        }
        if (line.event() != null) {
          return line.event();
        }
      }
    } catch (IOException e) {
      throw client.lost(e);
    }
    throw new Failure("The server ended the watch.");
  }
}
