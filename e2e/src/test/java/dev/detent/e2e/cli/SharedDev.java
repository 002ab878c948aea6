package dev.detent.e2e.cli;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** One {@code detent dev -f examples} for all the tests that leave it running. */
final class SharedDev extends TypeBasedParameterResolver<Dev> {
  @Override
  public Dev resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Dev.class, type -> start(), Dev.class);
  }

  private static Dev start() {
    Path data = Distribution.ROOT.resolve("e2e/target/dev-" + UUID.randomUUID());
    Dev dev = Dev.start(Distribution.built(), data, "-f", "examples", "--run-pods-locally");
    dev.process().awaitOutput("default/retries +Created");
    return dev;
  }

  /** A manifest of a process that runs a script. */
  static String jobConfig(String name, String expression, String script) {
    return """
        apiVersion: detent.dev/v1
        kind: JobConfig
        metadata: {name: %s, labels: {test: %s}}
        spec:
          schedule: {expression: "%s"}
          job: {taskTemplate: {process: {command: [sh, -c, '%s']}}}
        """
        .formatted(name, name, expression, script);
  }
}
