package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.api.model.WatchLine;
import dev.detent.schemas.message.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
  @Test
  void aSlowReaderGetsAnUnbrokenRunOfEventsAndThenAClearEnd() throws Exception {
    Backlog backlog = new Backlog(1000);
    IntStream.range(0, 10_000)
        .forEach(i -> backlog.add(new Event.Deleted("a/" + i, Instant.EPOCH, null)));

    Backlog.Batch batch = backlog.take(Duration.ZERO);

    List<WatchLine> lines =
        new String(batch.lines(), UTF_8).lines().map(l -> Client.read(l, WatchLine.class)).toList();
    assertThat(batch.last()).isTrue();
    assertThat(batch.lines().length).isLessThan(1200);
    assertThat(lines.get(lines.size() - 2).event().key()).isEqualTo("a/" + (lines.size() - 2));
    assertThat(lines.get(lines.size() - 1).end()).isEqualTo(Backlog.TOO_SLOW);
  }

  @Test
  void aQuietWatchIsKeptAlive() throws Exception {
    Backlog.Batch batch = new Backlog(1000).take(Duration.ZERO);
    assertThat(batch.lines()).asString(UTF_8).isEqualTo("{}\n");
    assertThat(batch.last()).isFalse();
  }
}
