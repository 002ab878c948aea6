package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.schemas.message.TaskStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a task's output: the numbered segments that the wrapper appends to and rotates. */
final class Output {
  private static final Pattern SEGMENT = Pattern.compile("out\\.[0-9]{1,18}");

  /** Quick enough to read as live. */
  private static final long FOLLOW_POLL_MILLIS = 50;

  private final Path folder;

  /** Where a follower goes on. */
  private long segment;

  private long offset;

  private Output(TaskFolder folder) {
    this.folder = folder.path();
  }

  /** The last lines that fit a task's status; null when there are none. */
  static @Nullable String lastLines(TaskFolder folder) throws IOException {
    int limit = TaskStatus.MAX_OUTPUT_BYTES;
    // Decoded first, because each byte that is not UTF-8 grows to three.
    byte[] bytes = new String(new Output(folder).last(limit + 1), UTF_8).getBytes(UTF_8);
    int from = Math.max(0, bytes.length - limit);
    int line = from;
    while (line > 0 && line < bytes.length && bytes[line - 1] != '\n') {
      line++;
    }
    from = line < bytes.length ? line : from;
    while (from < bytes.length && (bytes[from] & 0xC0) == 0x80) {
      from++;
    }
    return from == bytes.length ? null : new String(bytes, from, bytes.length - from, UTF_8);
  }

  /**
   * What has been kept, and then what comes for as long as {@code more} holds.
   *
   * @param tailLines negative for all
   */
  static InputStream open(TaskFolder folder, int maxBytes, int tailLines, BooleanSupplier more)
      throws IOException {
    Output output = new Output(folder);
    boolean follow = more.getAsBoolean();
    byte[] kept = output.last(maxBytes);
    int from = tailLines < 0 ? 0 : startOfLastLines(kept, tailLines);
    InputStream past = new ByteArrayInputStream(kept, from, kept.length - from);
    return follow ? new SequenceInputStream(past, output.new Follower(more)) : past;
  }

  private static int startOfLastLines(byte[] bytes, int lines) {
    int from = bytes.length;
    for (int left = lines; left > 0 && from > 0; left--) {
      do {
        from--;
      } while (from > 0 && bytes[from - 1] != '\n');
    }
    return from;
  }

  private byte[] last(int maxBytes) throws IOException {
    List<Long> segments = segments();
    ByteBuffer all = ByteBuffer.allocate(0);
    for (int i = segments.size() - 1; i >= 0 && all.capacity() < maxBytes; i--) {
      long size = file(segments.get(i)).toFile().length();
      if (i == segments.size() - 1) {
        segment = segments.get(i);
        offset = size;
      }
      ByteBuffer part = ByteBuffer.allocate((int) Math.min(size, maxBytes - all.capacity()));
      int read = readAt(segments.get(i), size - part.capacity(), part);
      all = ByteBuffer.allocate(read + all.capacity()).put(part.array(), 0, read).put(all.array());
    }
    return all.array();
  }

  private int readAt(long number, long position, ByteBuffer into) throws IOException {
    try (FileChannel channel = FileChannel.open(file(number))) {
      return Math.max(0, channel.read(into, position));
    } catch (NoSuchFileException e) {
      // Rotated away.
      return 0;
    }
  }

  private List<Long> segments() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(SEGMENT.asMatchPredicate())
          .map(name -> Long.valueOf(name.substring(name.indexOf('.') + 1)))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  private Path file(long number) {
    return folder.resolve("out." + number);
  }

  /** Holds no file open and slows no writer: a reader that falls behind skips what was dropped. */
  private final class Follower extends InputStream {
    private final BooleanSupplier more;
    private volatile boolean closed;

    Follower(BooleanSupplier more) {
      this.more = more;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int from, int length) throws IOException {
      while (length > 0 && !closed) {
        // Both are asked before the read, so that an empty read is the true end of the segment.
        boolean running = more.getAsBoolean();
        Optional<Long> next = segments().stream().filter(number -> number > segment).findFirst();
        int read = readAt(segment, offset, ByteBuffer.wrap(into, from, length));
        if (read > 0) {
          offset += read;
          return read;
        }
        if (next.isPresent()) {
          segment = next.get();
          offset = 0;
        } else if (running) {
          pause();
        } else {
          return -1;
        }
      }
      return length == 0 ? 0 : -1;
    }

    private void pause() throws InterruptedIOException {
      try {
        Thread.sleep(FOLLOW_POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }

    @Override
    public void close() {
      closed = true;
    }
  }
}
