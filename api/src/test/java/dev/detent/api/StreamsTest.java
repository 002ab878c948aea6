package dev.detent.api;

import static dev.detent.api.Installation.manifest;
import static dev.detent.api.Installation.path;
import static dev.detent.api.Installation.task;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.detent.api.model.Api;
import dev.detent.api.model.Job;
import dev.detent.api.model.WatchLine;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus.Phase;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Logs and watches. */
@ExtendWith(Installation.Extension.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamsTest {
  private final Installation detent;
  private final Client api;

  StreamsTest(Installation detent) {
    this.detent = detent;
    this.api = detent.api();
  }

  private static BufferedReader lines(InputStream in) {
    return new BufferedReader(new InputStreamReader(in, UTF_8));
  }

  private Job running(String key, TaskOutput output) {
    Job job = detent.run(key);
    detent.outputs.put(job.name() + "-1", output);
    detent.report(job, JobPhase.RUNNING, null, task(job, 1, Phase.RUNNING, null));
    return job;
  }

  @Test
  void aLogComesFromTheExecutorWhichIsToldExactlyWhatIsWanted() {
    Job job =
        running("logs/live", request -> Optional.of(new ByteArrayInputStream(Json.bytes(request))));

    Client.Reply log =
        new Client(api.server(), Instance.READ_TOKEN)
            .get(path(job) + "/logs?container=side&tailLines=7");

    assertThat(log.as(TaskOutput.Request.class))
        .isEqualTo(
            new TaskOutput.Request(
                "logs/live",
                job.name(),
                job.uid(),
                "logs",
                job.name() + "-1",
                0,
                1,
                "side",
                7,
                false));
    assertThat(log.header(Api.LOG_SOURCE_HEADER)).isEqualTo("live");
    assertThat(log.header("Content-Type")).startsWith("text/plain");
  }

  @Test
  void whenTheExecutorHasNothingTheSavedLinesOfTheLatestAttemptAreGiven() {
    Job job = detent.run("logs/saved");
    String logs = path(job) + "/logs";
    assertThat(api.get(logs).refused(409)).contains("has not started");
    detent.report(
        job,
        JobPhase.SUCCEEDED,
        null,
        task(job, 1, Phase.FAILED, "first\n"),
        task(job, 2, Phase.SUCCEEDED, "a\nb\nc\n"));

    assertThat(api.get(logs).text()).isEqualTo("a\nb\nc\n");
    assertThat(api.get(logs).header(Api.LOG_SOURCE_HEADER)).isEqualTo("saved");
    assertThat(api.get(logs + "?tailLines=2").text()).isEqualTo("b\nc\n");
    assertThat(api.get(logs + "?attempt=1").text()).isEqualTo("first\n");
    assertThat(api.get(logs + "?attempt=3").refused(404)).endsWith("index 0 attempt 2");
    assertThat(api.get(logs + "?container=side").refused(502)).contains("no output");
  }

  @Test
  void aFollowedLogArrivesLineByLineAndIsReleasedWhenItsReaderLeavesInSilence() throws Exception {
    AtomicBoolean released = new AtomicBoolean();
    PipedOutputStream task = new PipedOutputStream();
    InputStream output =
        new PipedInputStream(task) {
          @Override
          public void close() {
            released.set(true);
          }
        };
    Job job = running("logs/follow", request -> Optional.of(output));

    try (BufferedReader log = lines(api.open(path(job) + "/logs?follow").body())) {
      for (String line : List.of("one", "two")) {
        task.write((line + "\n").getBytes(UTF_8));
        task.flush();
        assertThat(log.readLine()).isEqualTo(line);
      }
    }
    await().untilTrue(released);
  }

  @Test
  void aLogThatBreaksOffDoesNotLookComplete() {
    InputStream broken = new PipedInputStream(); // Never connected, so a read fails.
    Job job = running("logs/broken", request -> Optional.of(broken));

    assertThatThrownBy(() -> api.get(path(job) + "/logs")).hasCauseInstanceOf(IOException.class);
  }

  @Test
  void aWatchGetsTheEventsOfItsJobConfigFromAnyScheduler() throws Exception {
    try (BufferedReader watch =
        lines(detent.strangerTo("watch/a").open("watch/events?namespace=watch&name=a").body())) {
      api.apply(manifest("watch/aa"), manifest("watch-not/a"));
      detent.report(detent.run("watch/a"), JobPhase.FAILED, null);

      List<Event> events =
          watch
              .lines()
              .map(line -> Client.read(line, WatchLine.class).event())
              .filter(Objects::nonNull)
              .limit(4)
              .toList();

      assertThat(events).map(Event::key).containsOnly("watch/a");
      assertThat(events.get(3)).isInstanceOf(Event.Finished.class);
    }
  }

  @Test
  void aWatchIsToldWhenItsServerStops() throws Exception {
    InputStream watch;
    try (Server server = Server.forScheduler(ServerSettings.onLoopback(0))) {
      server.attachScheduler(detent.first.scheduler());
      watch = new Client(server.url(), null).open("watch/events?namespace=quiet").body();
    }
    assertThat(lines(watch).readLine()).isEqualTo("{\"end\":\"this instance is stopping\"}");
  }
}
