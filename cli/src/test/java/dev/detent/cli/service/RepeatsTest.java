package dev.detent.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.spi.FilterReply;
import org.junit.jupiter.api.Test;

class RepeatsTest {
  private final Repeats repeats = new Repeats();

  @Test
  void manyClientsSayTheSameThingOnceAMinute() {
    assertThat(passes("org.apache.kafka.A", "[Producer clientId=a] node {} is gone", 0)).isTrue();
    assertThat(passes("org.apache.kafka.A", "[Consumer clientId=b] node {} is gone", 59)).isFalse();
    assertThat(passes("org.apache.kafka.A", "[Consumer clientId=b] something else", 59)).isTrue();
    assertThat(passes("org.apache.kafka.A", "[Consumer clientId=b] node {} is gone", 60)).isTrue();
  }

  @Test
  void ourMessagesAboutDifferentThingsAllPass() {
    assertThat(passes("dev.detent.A", "cannot create a-1", 0)).isTrue();
    assertThat(passes("dev.detent.A", "cannot create a-2", 0)).isTrue();
  }

  private boolean passes(String logger, String message, long second) {
    LoggingEvent event = new LoggingEvent();
    event.setLoggerName(logger);
    event.setMessage(message);
    event.setTimeStamp(second * 1000);
    return repeats.decide(event) != FilterReply.DENY;
  }
}
