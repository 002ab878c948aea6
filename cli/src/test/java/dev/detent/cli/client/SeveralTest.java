package dev.detent.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Key;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeveralTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Several several = new Several(new PrintWriter(out), new PrintWriter(err));

  @Test
  void aTargetDoesNotWaitForTheOneBeforeAndIsStillReportedAfterIt() throws Failure {
    CompletableFuture<Void> secondDone = new CompletableFuture<>();

    int exitCode =
        several.each(
            List.of(target(0), target(1), target(0)),
            target -> {
              if (target.equals(target(1))) {
                secondDone.complete(null);
              }
              secondDone.orTimeout(1, TimeUnit.MINUTES).join();
              return Optional.of(target.key().name());
            });

    assertThat(exitCode).isZero();
    assertThat(out.toString().lines()).containsExactly("0", "1");
  }

  @Test
  void aRefusalStopsNoOther() throws Failure {
    int exitCode =
        several.each(
            hundred(),
            target -> {
              if (target.equals(target(3))) {
                throw target.notFound();
              }
              return Optional.of(target.key().name());
            });

    assertThat(exitCode).isEqualTo(1);
    assertThat(out.toString().lines()).hasSize(99).endsWith("99");
    assertThat(err.toString().lines()).containsExactly("error: there is no JobConfig a/3");
  }

  @Test
  void aLostServerEndsItOnceAllThatWasDoneIsReported() {
    Failure lost = new Failure("Lost the connection");
    Set<String> done = ConcurrentHashMap.newKeySet();

    assertThatThrownBy(
            () ->
                several.each(
                    hundred(),
                    target -> {
                      if (target.equals(target(3))) {
                        throw lost;
                      }
                      done.add(target.key().name());
                      return Optional.of(target.key().name());
                    }))
        .isSameAs(lost);

    assertThat(done).contains("4").doesNotContain("99");
    assertThat(out.toString().lines()).containsExactlyInAnyOrderElementsOf(done);
  }

  private static List<Target> hundred() {
    return IntStream.range(0, 100).mapToObj(SeveralTest::target).toList();
  }

  private static Target target(int number) {
    return new Target(Kind.JOBCONFIG, new Key("a", Integer.toString(number)));
  }
}
