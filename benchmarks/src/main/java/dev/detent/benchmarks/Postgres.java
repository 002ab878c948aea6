package dev.detent.benchmarks;

import static java.util.Objects.requireNonNullElse;

import dev.detent.testkit.FreePort;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A fresh PostgreSQL from the system's package, on loopback, that flushes every commit. */
final class Postgres implements AutoCloseable {
  private static final List<String> SETTINGS =
      List.of(
          "listen_addresses=127.0.0.1",
          "unix_socket_directories=",
          "fsync=on",
          "synchronous_commit=on",
          // All tables and indexes stay in memory.
          "shared_buffers=1GB",
          "work_mem=64MB",
          "random_page_cost=1.1",
          // No checkpoint falls within a round.
          "max_wal_size=8GB",
          "checkpoint_timeout=1h",
          // Nothing replicates, as with the one Kafka broker.
          "wal_level=minimal",
          "max_wal_senders=0",
          // Compiling costs more than these short statements do.
          "jit=off",
          "max_connections=450");

  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  private final Path folder;
  private final Child server;
  private final int port = FreePort.find();
  private final String password = UUID.randomUUID().toString();

  Postgres() throws Exception {
    Path bin = findBinaries();
    folder = Files.createTempDirectory("postgres");
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (ROOT) {
      Files.setPosixFilePermissions(passwordFile, PosixFilePermissions.fromString("rw-r--r--"));
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    // The C locale compares text fastest.
    Child.run(
        "initdb",
        command(
            bin.resolve("initdb"),
            "-D",
            "data",
            "-U",
            "bench",
            "-A",
            "scram-sha-256",
            "--pwfile",
            "password",
            "--locale=C",
            "-E",
            "UTF8",
            "--no-sync"));
    ProcessBuilder postgres =
        command(bin.resolve("postgres"), "-D", "data", "-p", Integer.toString(port));
    SETTINGS.forEach(setting -> postgres.command().addAll(List.of("-c", setting)));
    server = new Child("postgres", postgres);
    Wait.upTo(Duration.ofMinutes(1), "PostgreSQL to start", this::answers);
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:"
        + port
        + "/postgres?user=bench&sslmode=disable&reWriteBatchedInserts=true&password="
        + password;
  }

  private boolean answers() {
    server.checkAlive();
    try {
      DriverManager.getConnection(url()).close();
      return true;
    } catch (SQLException starting) {
      return false;
    }
  }

  /** PostgreSQL refuses to run as root. */
  private ProcessBuilder command(Path program, String... arguments) {
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups")
                : List.of());
    command.add(program.toString());
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).directory(folder.toFile());
  }

  /** On the PATH, or else the newest where Debian puts them. */
  private static Path findBinaries() {
    File[] versions = requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    return Stream.concat(
            Pattern.compile(":")
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .map(Path::of),
            Arrays.stream(versions)
                .sorted(Comparator.reverseOrder())
                .map(version -> version.toPath().resolve("bin")))
        .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
        .findFirst()
        .orElseThrow(
            () ->
                new BenchmarkException(
                    "The peers need PostgreSQL: install it, or put its initdb on the PATH."));
  }

  @Override
  public void close() throws IOException {
    server.close();
    Scratch.delete(folder);
  }
}
