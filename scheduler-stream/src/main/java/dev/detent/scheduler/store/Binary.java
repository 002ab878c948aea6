package dev.detent.scheduler.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.schemas.NewerFormatException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The few primitives of the scheduler's binary formats. Numbers are zigzag varints. */
final class Binary {
  private Binary() {}

  static void requireVersion(String what, int found, int known) {
    if (found > known) {
      throw new NewerFormatException(what, found, known);
    }
    if (found < 1) {
      throw new IllegalArgumentException(what + " has no version");
    }
  }

  static final class Out {
    private byte[] buffer = new byte[128];
    private int size;

    Out number(long value) {
      room(10);
      long rest = (value << 1) ^ (value >> 63);
      while ((rest & ~0x7FL) != 0) {
        buffer[size++] = (byte) (rest | 0x80);
        rest >>>= 7;
      }
      buffer[size++] = (byte) rest;
      return this;
    }

    Out flag(boolean value) {
      return number(value ? 1 : 0);
    }

    Out fixed(long value) {
      room(Long.BYTES);
      for (int shift = 56; shift >= 0; shift -= 8) {
        buffer[size++] = (byte) (value >>> shift);
      }
      return this;
    }

    Out time(Instant value) {
      return number(value.toEpochMilli());
    }

    Out optionalTime(@Nullable Instant value) {
      return value == null ? flag(false) : flag(true).time(value);
    }

    Out optionalBytes(byte @Nullable [] value) {
      if (value == null) {
        return number(-1);
      }
      number(value.length).room(value.length);
      System.arraycopy(value, 0, buffer, size, value.length);
      size += value.length;
      return this;
    }

    Out optionalText(@Nullable String value) {
      return optionalBytes(value == null ? null : value.getBytes(UTF_8));
    }

    byte[] toBytes() {
      return Arrays.copyOf(buffer, size);
    }

    private void room(int more) {
      if (size + more > buffer.length) {
        buffer = Arrays.copyOf(buffer, Math.max(size + more, 2 * buffer.length));
      }
    }
  }

  /** Throws a RuntimeException at bytes that end too soon. */
  static final class In {
    private final ByteBuffer buffer;

    In(byte[] bytes) {
      buffer = ByteBuffer.wrap(bytes);
    }

    long number() {
      long raw = 0;
      byte next;
      int shift = 0;
      do {
        next = buffer.get();
        raw |= (next & 0x7FL) << shift;
        shift += 7;
      } while (next < 0);
      return (raw >>> 1) ^ -(raw & 1);
    }

    int count() {
      return Math.toIntExact(number());
    }

    boolean flag() {
      return number() != 0;
    }

    long fixed() {
      return buffer.getLong();
    }

    Instant time() {
      return Instant.ofEpochMilli(number());
    }

    @Nullable Instant optionalTime() {
      return flag() ? time() : null;
    }

    byte @Nullable [] optionalBytes() {
      int length = count();
      if (length < 0) {
        return null;
      }
      if (length > buffer.remaining()) {
        throw new BufferUnderflowException();
      }
      byte[] value = new byte[length];
      buffer.get(value);
      return value;
    }

    @Nullable String optionalText() {
      byte[] value = optionalBytes();
      return value == null ? null : new String(value, UTF_8);
    }
  }
}
