package dev.detent.kafka;

import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/** The alarms of one instance's tasks. That they all ring is the proof that it is working. */
public final class Alarms {
  private final Set<Alarm> alarms = ConcurrentHashMap.newKeySet();
  private final long clockOffset;
  private volatile boolean hosted;

  public Alarms(Duration clockOffset) {
    this.clockOffset = clockOffset.toMillis();
  }

  /**
   * Gives a task its alarm; call it in {@code init}, and close the alarm in {@code close}.
   *
   * @param work given the time in Unix milliseconds, does a bounded amount of what is due and
   *     returns when more is: {@link Alarm#NEVER} if nothing is
   */
  public Alarm create(ProcessorContext<?, ?> context, LongUnaryOperator work) {
    Alarm alarm = new Alarm(context, clockOffset, commits(context), work, alarms::remove);
    alarms.add(alarm);
    return alarm;
  }

  /** For a task that has no timers. */
  public Commits commits(ProcessorContext<?, ?> context) {
    return new Commits(context, clockOffset, hosted ? Transaction.current() : null);
  }

  /** Commits pass through {@link Clients}, which under a test driver they do not. */
  void hosted() {
    hosted = true;
  }

  boolean allWorking() {
    return alarms.stream().allMatch(Alarm::isWorking);
  }

  long countWorking(Duration heardWithin) {
    return alarms.stream()
        .filter(alarm -> alarm.isWorking() && alarm.silence().compareTo(heardWithin) <= 0)
        .count();
  }

  Duration longestSilence() {
    return alarms.stream().map(Alarm::silence).max(Comparator.naturalOrder()).orElse(Duration.ZERO);
  }
}
