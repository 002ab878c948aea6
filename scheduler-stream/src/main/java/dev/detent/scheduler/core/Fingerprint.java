package dev.detent.scheduler.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/** 64 well-mixed bits for a text. They are stored, and name Jobs, so they may never change. */
final class Fingerprint {
  private Fingerprint() {}

  static long of(String text) {
    UUID digest = UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
  }
}
