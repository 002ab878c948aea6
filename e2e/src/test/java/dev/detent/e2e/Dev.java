package dev.detent.e2e;

import dev.detent.testkit.FreePort;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A running {@code detent dev} on free ports. */
public record Dev(Running process, int port, int kafkaPort) implements AutoCloseable {
  /** Returns once it says that it is ready. */
  public static Dev start(Distribution detent, Path data, String... flags) {
    int port = FreePort.find();
    int kafkaPort = FreePort.find();
    List<String> args =
        new ArrayList<>(
            List.of(
                "dev",
                "--data-dir",
                data.toString(),
                "--port",
                "" + port,
                "--kafka-port",
                "" + kafkaPort));
    args.addAll(List.of(flags));
    Running process = detent.start(args);
    process.awaitOutput("Detent is ready");
    return new Dev(process, port, kafkaPort);
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  public String bootstrapServers() {
    return "127.0.0.1:" + kafkaPort;
  }

  /** The built command, pointed at this server. */
  public Distribution client() {
    return Distribution.built().with("DETENT_SERVER", url());
  }

  @Override
  public void close() {
    process.close();
  }
}
