package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts a task's command under the wrapper script. */
final class Launcher {
  /** What the wrapper reads at a time: one page, so that the size limit holds closely. */
  static final int BLOCK = 4096;

  private static final Pattern SHELL_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private final ProcessSettings settings;
  private final Platform platform;
  private final Path script;

  Launcher(ProcessSettings settings, Platform platform, Path script) {
    this.settings = settings;
    this.platform = platform;
    this.script = script;
  }

  /**
   * Starts the wrapper.
   *
   * @throws IOException with a cause that the user can act on
   */
  Process launch(TaskTemplate template, Marker marker, Path folder) throws IOException {
    if (!(template instanceof ProcessTemplate process) || process.command().isEmpty()) {
      throw new IOException("the task has no command to run as a process");
    }
    try {
      return builder(process, marker, folder).start();
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    } catch (IOException e) {
      // Java's own message would name the wrapper as the program.
      throw e.getCause() instanceof IOException cause ? cause : e;
    }
  }

  private ProcessBuilder builder(ProcessTemplate process, Marker marker, Path folder)
      throws IOException {
    Map<String, String> env = new LinkedHashMap<>(settings.environment());
    process.env().forEach(entry -> env.put(entry.name(), entry.value()));
    Path directory = Path.of(requireNonNullElse(process.workingDir(), "")).toAbsolutePath();
    check(process.command().get(0), env.getOrDefault("PATH", Platform.DEFAULT_PATH), directory);

    ProcessBuilder builder = new ProcessBuilder();
    builder.environment().clear();
    List<String> words = new ArrayList<>();
    for (Map.Entry<String, String> entry : env.entrySet()) {
      if (SHELL_NAME.matcher(entry.getKey()).matches() && !needsEscapes(entry.getValue())) {
        builder.environment().put(entry.getKey(), entry.getValue());
      } else if (entry.getKey().isEmpty() || entry.getKey().contains("=")) {
        throw new IOException("\"" + entry.getKey() + "\" cannot name an environment variable");
      } else {
        // A shell drops a name such as log.level, so env sets it after the last shell.
        words.add(entry.getKey() + "=" + entry.getValue());
      }
    }
    if (!words.isEmpty()) {
      if (process.command().get(0).contains("=")) {
        throw new IOException(
            "a program with '=' in its name takes only plain environment variables");
      }
      words.addAll(0, List.of("/usr/bin/env", "--"));
    }
    words.addAll(process.command());
    builder.environment().put(ProcessTable.WRAPPER, ProcessTable.wrapperMark(marker, folder));
    return builder
        .command(wrapped(words, marker, folder))
        .directory(directory.toFile())
        .redirectInput(new File("/dev/null"))
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.DISCARD);
  }

  private static void check(String program, String path, Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      throw new IOException("workingDir " + directory + " is not a directory on this host");
    }
    if (Platform.find(program, path, directory).isPresent()) {
      return;
    }
    if (program.contains("/") && Files.exists(directory.resolve(program))) {
      throw new IOException("\"" + program + "\" is not an executable file");
    }
    String hint =
        program.contains(" ") ? "; give each argument as an item of its own, or use sh -c" : "";
    throw new IOException(
        "\"" + program + "\" was not found" + (program.contains("/") ? "" : " on the PATH") + hint);
  }

  private List<String> wrapped(List<String> words, Marker marker, Path folder) throws IOException {
    if (words.stream().anyMatch(word -> word.indexOf('\0') >= 0)) {
      throw new IOException("the command or its environment holds a NUL character");
    }
    boolean escaped = words.stream().anyMatch(this::needsEscapes);
    String setsid = Objects.toString(platform.setsid(), "");
    // Two segments are kept, and each may pass its size by one round of blocks.
    int round = settings.maxOutputBytes() / 8;
    List<String> command = new ArrayList<>();
    if (!setsid.isEmpty()) {
      // In a session of its own, the wrapper survives whatever hits the executor's process group.
      command.add(setsid);
    }
    Stream.of(
            "/bin/sh",
            script,
            folder,
            marker,
            platform.path(),
            setsid,
            BLOCK,
            round / BLOCK,
            3 * round,
            escaped)
        .forEach(argument -> command.add(argument.toString()));
    words.forEach(word -> command.add(escaped ? escape(word) : word));
    return command;
  }

  private boolean needsEscapes(String text) {
    return !platform.utf8() && text.chars().anyMatch(c -> c > 127);
  }

  private static String escape(String word) {
    StringBuilder out = new StringBuilder();
    for (byte b : word.getBytes(UTF_8)) {
      if (b < 0 || b == '\\') {
        out.append("\\0").append(Integer.toOctalString(Byte.toUnsignedInt(b)));
      } else {
        out.append((char) b);
      }
    }
    return out.toString();
  }
}
