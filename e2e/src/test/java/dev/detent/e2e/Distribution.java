package dev.detent.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The built product, run as its users run it. */
public final class Distribution {
  /** The checkout. Tests run in the module's folder. */
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  /** What a command left behind. */
  public record Result(int exitCode, String out, String err) {
    /** Its standard output; fails the test unless it exited with 0. */
    public String ok() {
      assertThat(exitCode).as("the exit code of %s", this).isZero();
      return out;
    }

    public JsonNode json() {
      try {
        return new ObjectMapper().readTree(ok());
      } catch (IOException e) {
        throw new AssertionError("not JSON: " + this, e);
      }
    }
  }

  private final Path launcher;
  private final Map<String, String> variables;

  private Distribution(Path launcher, Map<String, String> variables) {
    this.launcher = launcher;
    this.variables = variables;
  }

  /** What {@code mvn package} laid out. Skips the test when there is none. */
  public static Distribution built() {
    Path launcher = ROOT.resolve("cli/target/detent/bin/detent");
    assumeTrue(Files.exists(launcher), "there is no distribution: mvn verify builds it first");
    return at(launcher);
  }

  public static Distribution at(Path launcher) {
    return new Distribution(
        launcher,
        Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "XDG_CACHE_HOME",
            ROOT.resolve("e2e/target/cache").toString()));
  }

  /** The same, with one more environment variable. */
  public Distribution with(String variable, String value) {
    Map<String, String> more = new HashMap<>(variables);
    more.put(variable, value);
    return new Distribution(launcher, more);
  }

  /** Runs a command to its end. */
  public Result run(String... args) {
    return pipe("", args);
  }

  /** Runs a command to its end, with this on its standard input. */
  public Result pipe(String input, String... args) {
    try (Running running = start(input, List.of(args))) {
      return running.awaitExit();
    }
  }

  /** Starts a service, or any command that goes on. */
  public Running start(String... args) {
    return start("", List.of(args));
  }

  public Running start(List<String> args) {
    return start("", args);
  }

  private Running start(String input, List<String> args) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of(launcher.toString()), args.stream()).toList());
    builder
        .environment()
        .keySet()
        .removeIf(
            name -> name.matches("DETENT_.*|KUBERNETES_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS"));
    builder.environment().putAll(variables);
    return Running.start(builder.directory(ROOT.toFile()), input);
  }
}
