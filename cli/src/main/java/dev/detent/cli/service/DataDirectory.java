package dev.detent.cli.service;

import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Texts;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.rocksdb.NativeLibraryLoader;
import org.slf4j.LoggerFactory;

/** A service's directory, locked for as long as the service runs. */
final class DataDirectory implements AutoCloseable {
  private static final int FORMAT = 1;

  private final Path path;
  private final FileLock lock;

  private DataDirectory(Path path, FileLock lock) {
    this.path = path;
    this.lock = lock;
  }

  static DataDirectory open(Path given) throws Failure {
    Path path = given.toAbsolutePath().normalize();
    try {
      // A link to a directory will do, and Java 17 would refuse to "create" one.
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      FileChannel channel =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      FileLock lock = channel.tryLock();
      if (lock == null) {
        channel.close();
        throw new Failure(
            "The data directory "
                + path
                + " is in use by another Detent; stop that one, or choose another --data-dir.");
      }
      checkFormat(path);
      return new DataDirectory(path, lock);
    } catch (IOException e) {
      throw new Failure("Cannot use the data directory " + path, e);
    }
  }

  private static void checkFormat(Path path) throws IOException, Failure {
    Path file = path.resolve("format-version");
    if (!Files.exists(file)) {
      Path draft = path.resolve("format-version.new");
      Files.writeString(
          draft,
          FORMAT + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    String found = Files.readString(file).strip();
    if (!found.equals(Integer.toString(FORMAT))) {
      throw new Failure(
          "The data directory %s has format %s, and this Detent reads only format %d; use the Detent that wrote it, or another --data-dir."
              .formatted(path, Texts.quote(found), FORMAT));
    }
  }

  Path path() {
    return path;
  }

  /** Left to itself, RocksDB would leave 15 MB in the temporary directory at every start. */
  void unpackRocksDb() {
    try {
      NativeLibraryLoader.getInstance().loadLibrary(path.toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      LoggerFactory.getLogger(DataDirectory.class)
          .debug("RocksDB will load from the temporary directory", e);
    }
  }

  @Override
  public void close() throws IOException {
    lock.channel().close();
  }
}
