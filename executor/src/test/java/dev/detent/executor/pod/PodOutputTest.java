package dev.detent.executor.pod;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.task.Task;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.testkit.ApiReply;
import dev.detent.testkit.PodOutcome;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodOutputTest extends PodFixture {
  @Test
  void aFailureCarriesItsLastLinesWithinTheLimit() {
    Task task = running("failed");
    server().print("default", name(task), ("é".repeat(99) + "\n").repeat(200) + "the end.\n\n");
    kubelet.fail(name(task), 1);

    String output = ended(task).output();
    assertThat(output).endsWith("é\nthe end.\n\n").doesNotContain("\uFFFD");
    assertThat(output.getBytes(UTF_8).length).isBetween(4_000, TaskStatus.MAX_OUTPUT_BYTES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSuccessCarriesItsOutputOnlyWhenAsked(boolean asked) throws IOException {
    restart(new PodSettings(installation, Set.of(), 0, asked));
    server().runPods(pod -> new PodOutcome(Duration.ZERO, 0, "hello\n"));
    Task task = task("succeeded");
    runtime.start(task);

    assertThat(ended(task).output()).isEqualTo(asked ? "hello\n" : null);
  }

  @Test
  void aStoppedPodKeepsTheLinesThatItsNodeDropsAtTheEnd() {
    Task task = running("stopped");
    server().print("default", name(task), "working\n");
    faults()
        .reply(
            request -> request.action().equals("log") && server().requests("delete") > 0,
            9,
            ApiReply.serverError());
    runtime.stop(task.id(), false);
    kubelet.finishTerminating(name(task), 143);

    assertThat(ended(task).output()).isEqualTo("working\n");
  }

  @Test
  void aLogThatNeverComesDoesNotHoldBackTheEnd() {
    Task task = running("silent");
    faults().slow(Duration.ofMinutes(5));
    kubelet.fail(name(task), 1);

    assertThat(ended(task).output()).isNull();
  }

  @Test
  void liveOutputIsFollowedUntilThePodEnds() throws IOException {
    Task task = running("live");
    server().print("default", name(task), "one\ntwo\n");
    try (InputStream output = runtime.output(task.id(), null, 1, true).orElseThrow()) {
      assertThat(output.readNBytes(4)).asString(UTF_8).isEqualTo("two\n");
      server().print("default", name(task), "three\n");
      kubelet.succeed(name(task));
      assertThat(output).hasContent("three\n");
    }
    assertThat(runtime.output(task("live").id(), null, -1, false)).isEmpty();
  }
}
