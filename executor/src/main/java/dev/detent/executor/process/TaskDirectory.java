package dev.detent.executor.process;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The runtime's directory: the wrapper script, and a folder for each attempt. */
final class TaskDirectory {
  /** The layout's version is in the path, so that no release misreads another's files. */
  private static final String VERSION = "v1";

  private static final String SCRIPT = "wrapper.sh";

  private final Path root;
  private boolean prepared;

  TaskDirectory(Path directory) {
    root = directory.toAbsolutePath().normalize().resolve(VERSION);
  }

  Path script() {
    return root.resolve(SCRIPT);
  }

  TaskFolder folder(Marker marker) {
    return new TaskFolder(root.resolve(marker.toString()));
  }

  /** Makes the directory, also after someone has deleted it. Only its owner may read the output. */
  void prepare() throws IOException {
    if (prepared && Files.exists(script())) {
      return;
    }
    Files.createDirectories(root);
    Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
    // Replaced by renaming, because a running shell goes on reading the file that it opened.
    Path fresh = root.resolve(SCRIPT + ".new");
    try (InputStream source = requireNonNull(TaskDirectory.class.getResourceAsStream(SCRIPT))) {
      Files.copy(source, fresh, StandardCopyOption.REPLACE_EXISTING);
    }
    Files.move(fresh, script(), StandardCopyOption.ATOMIC_MOVE);
    prepared = true;
  }

  /** Makes new folders survive a power cut, after which their tasks must not start again. */
  void sync() throws IOException {
    try (FileChannel channel = FileChannel.open(root)) {
      channel.force(true);
    }
  }

  /** Deletes what was last touched before then, unless it is in use. */
  void expire(Instant before, Predicate<Marker> inUse) throws IOException {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(root)) {
      entries = listing.toList();
    }
    for (Path entry : entries) {
      Marker marker =
          Marker.parse(entry.getFileName().toString().replace(TaskFolder.CLAIM, "")).orElse(null);
      if (marker != null
          && !inUse.test(marker)
          && TaskFolder.modified(entry).filter(before::isBefore).isEmpty()) {
        folder(marker).delete();
      }
    }
  }
}
