package dev.detent.benchmarks;

import java.nio.ByteBuffer;
import java.time.Instant;

/** Enters the records of the invocations topic in a ledger. */
final class Invocations implements Tail.Listener {
  static final String TOPIC = "detent.invocations";

  private final TextField slotField = new TextField("slot");
  private final Ledger ledger;
  private String slotText = Instant.EPOCH.toString();
  private Instant slot = Instant.EPOCH;

  Invocations(Ledger ledger) {
    this.ledger = ledger;
  }

  @Override
  public void accept(ByteBuffer key, ByteBuffer value, Instant seen) {
    String text = slotField.in(value);
    if (!text.equals(slotText)) {
      slotText = text;
      slot = Instant.parse(text);
    }
    ledger.record(Workload.number(key), slot, seen);
  }
}
