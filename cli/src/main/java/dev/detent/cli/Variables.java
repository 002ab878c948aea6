package dev.detent.cli;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Gives a flag that was not typed the value of its variable: {@code DETENT_DATA_DIR} for {@code
 * --data-dir}.
 */
final class Variables implements IDefaultValueProvider {
  private static final Set<String> SERVICES = Set.of("dev", "scheduler", "executor");

  /** No others, so that a service's or a task's environment cannot redirect a client command. */
  private static final Set<String> CLIENT_FLAGS = Set.of("--server", "--token", "--token-file");

  /** Kubernetes sets {@code DETENT_PORT=tcp://10.0.0.1:80} when a Service is named detent. */
  private static final Pattern SERVICE_LINK = Pattern.compile("(?:tcp|udp|sctp)://.*");

  private final Map<String, String> environment;

  Variables(Map<String, String> environment) {
    this.environment = environment;
  }

  @Override
  public @Nullable String defaultValue(ArgSpec arg) {
    if (!(arg instanceof OptionSpec flag)
        || flag.usageHelp()
        || !(SERVICES.contains(flag.command().name())
            || CLIENT_FLAGS.contains(flag.longestName()))) {
      return null;
    }
    String value = environment.getOrDefault(nameOf(flag), "");
    return value.isEmpty() || SERVICE_LINK.matcher(value).matches() ? null : value;
  }

  /** Names the variable, when a value that nobody typed is what is wrong. */
  String blame(ParameterException wrong) {
    return wrong.getArgSpec() instanceof OptionSpec flag
            && wrong.getValue() != null
            && wrong.getValue().equals(defaultValue(flag))
        ? " (from " + nameOf(flag) + ")"
        : "";
  }

  private static String nameOf(OptionSpec flag) {
    return "DETENT_" + flag.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
  }
}
