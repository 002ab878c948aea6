package dev.detent.executor.process;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The limits of a {@link ProcessRuntime}.
 *
 * @param maxRunning tasks that run at once; the others wait in order
 * @param maxOutputBytes the most that one task's output takes on disk. Its end is what is kept
 * @param environment what every task starts with, before its own {@code env}
 */
public record ProcessSettings(int maxRunning, int maxOutputBytes, Map<String, String> environment) {
  /** A task is five processes, and this stays well inside a common limit of 4096 for a user. */
  public static final int DEFAULT_MAX_RUNNING = 256;

  /** About what a kubelet keeps of a container's log. */
  public static final int DEFAULT_MAX_OUTPUT_BYTES = 8 * 1024 * 1024;

  /** Eight blocks of the wrapper, which is the least that it can rotate. */
  private static final int MIN_OUTPUT_BYTES = 8 * Launcher.BLOCK;

  /** An allow-list, because the executor's environment may hold its Kafka or cloud credentials. */
  private static final Set<String> INHERITED =
      Set.of(
          "PATH",
          "HOME",
          "USER",
          "LOGNAME",
          "SHELL",
          "LANG",
          "LANGUAGE",
          "TZ",
          "TMPDIR",
          "JAVA_HOME");

  public ProcessSettings {
    if (maxRunning < 1) {
      throw new IllegalArgumentException("The limit on running processes must be at least 1.");
    }
    if (maxOutputBytes < MIN_OUTPUT_BYTES) {
      throw new IllegalArgumentException(
          "The limit on a process's output must be at least " + MIN_OUTPUT_BYTES + " bytes.");
    }
    environment = Map.copyOf(environment);
  }

  public static ProcessSettings defaults() {
    return of(DEFAULT_MAX_RUNNING, DEFAULT_MAX_OUTPUT_BYTES);
  }

  /** These limits, and the harmless part of this process's environment. */
  public static ProcessSettings of(int maxRunning, int maxOutputBytes) {
    return new ProcessSettings(maxRunning, maxOutputBytes, inherited(System.getenv()));
  }

  static Map<String, String> inherited(Map<String, String> environment) {
    Map<String, String> kept = new HashMap<>(environment);
    kept.keySet().removeIf(name -> !INHERITED.contains(name) && !name.startsWith("LC_"));
    return kept;
  }
}
