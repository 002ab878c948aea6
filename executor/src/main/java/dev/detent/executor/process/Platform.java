package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What this host offers. macOS has neither {@code setsid} nor {@code /proc}.
 *
 * @param path where the wrapper finds its tools
 * @param utf8 this JVM passes arguments and environment to a child as UTF-8
 */
record Platform(String path, @Nullable Path setsid, boolean proc, boolean utf8) {
  static final String DEFAULT_PATH = "/usr/local/bin:/usr/bin:/bin";

  static Platform detect() {
    String path = DEFAULT_PATH + ":" + requireNonNullElse(System.getenv("PATH"), "/sbin");
    // Java 17 encodes with the default charset, and later releases with the locale's.
    boolean utf8 =
        Charset.defaultCharset().equals(UTF_8)
            && "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    return new Platform(
        path,
        find("setsid", path, Path.of("")).orElse(null),
        Files.isReadable(Path.of("/proc/self/environ")),
        utf8);
  }

  /** The file that a shell in that directory would run. */
  static Optional<Path> find(String program, String path, Path directory) {
    Stream<String> folders =
        program.contains("/") ? Stream.of("") : Arrays.stream(path.split(":", -1));
    return folders
        .map(folder -> directory.resolve(folder).resolve(program).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
