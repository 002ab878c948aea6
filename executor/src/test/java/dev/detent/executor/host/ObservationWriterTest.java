package dev.detent.executor.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.executor.TestJobs;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Versioned;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class ObservationWriterTest {
  @Test
  void whatCouldNotBeWrittenIsWrittenLaterWithOnlyTheLatestProgress() {
    var broken = new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    var sound = new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    broken.sendException = new KafkaException("no broker");
    var current = new AtomicReference<Producer<String, byte[]>>(broken);
    TaskId task = Loop.task(TestJobs.start(""));
    Observation running = new Observation.Running(TestJobs.SLOT, null, 0);
    Observation ended = TestJobs.exited(0, TestJobs.SLOT);

    try (var writer = new ObservationWriter("inbox", current::get)) {
      writer.write(task, new Observation.Pending(null, null, 0));
      await().until(() -> writer.trouble().isPresent());
      writer.write(task, running);
      writer.write(task, ended);
      current.set(sound);
      await().until(() -> writer.trouble().isEmpty());
    }

    assertThat(sound.history())
        .extracting(
            record ->
                ((InboxRecord.Seen) Versioned.read(record.value(), InboxRecord.class))
                    .observation())
        .containsExactly(running, ended);
  }
}
