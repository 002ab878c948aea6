package dev.detent.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.testkit.CreatedPod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test plants one breach in a small run that is otherwise sound. */
class VerifierTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String KEY = "default/a";

  private final Verifier verifier = new Verifier();
  private final List<CreatedPod> pods = new ArrayList<>();
  private final List<JsonNode> remaining = new ArrayList<>();
  private final List<String> storedKeys = new ArrayList<>();

  /** A JobConfig that fires every 2 s from 100: slot 102 runs until 105, and 104 is skipped. */
  @BeforeEach
  void beginSoundly() {
    verifier.exclusive(KEY);
    apply("created", 2, 100);
    job("first", 102, "Succeeded");
    pod("first", 1, 102, 105, true);
    skip(104, 104, 1);
  }

  @Test
  void aSoundRunHasNoBreach() {
    job("second", 106, "Succeeded");
    pod("second", 1, 106, 107, false);
    pod("second", 2, 107, 108, true);
    apply("edited", 3, 107);
    skip(108, 114, 3);
    verifier.event(KEY, event("Deleted", 116));

    assertThat(breachesBy(200)).isEmpty();
    assertThat(verifier.slots()).isEqualTo(6);
  }

  @Test
  void aSlotThatAFasterClockFiredBeforeAnEditIsNoBreach() {
    skip(106, 106, 1);
    apply("edited", 1, 103);
    skip(107, 107, 1);

    assertThat(breachesBy(107)).isEmpty();
  }

  @Test
  void aMissingSlotIsCaught() {
    skip(108, 108, 1);

    assertThat(breachesBy(108)).containsExactly(Breach.SLOT_UNACCOUNTED);
  }

  @Test
  void aScheduleThatStopsSilentlyIsCaught() {
    assertThat(breachesBy(108)).containsExactly(Breach.SLOT_UNACCOUNTED, Breach.SLOT_UNACCOUNTED);
  }

  @Test
  void aSlotLostToAnEditIsCaught() {
    apply("edited", 3, 106);

    assertThat(breachesBy(107)).containsExactly(Breach.SLOT_UNACCOUNTED);
  }

  @Test
  void aSlotThatWaitsForEverIsCaught() {
    verifier.event(KEY, event("Queued", 106).put("trigger", "Schedule").put("slot", time(106)));

    assertThat(breachesBy(106)).containsExactly(Breach.SLOT_UNACCOUNTED);
  }

  @Test
  void aSlotBothStartedAndSkippedIsCaught() {
    skip(102, 102, 1);

    assertThat(breachesBy(105)).containsExactly(Breach.SLOT_TWICE);
  }

  @Test
  void aPastSlotFiredByAnEditIsCaught() {
    apply("edited", 1, 105);
    skip(103, 103, 1);

    assertThat(breachesBy(105)).containsExactly(Breach.SLOT_INVENTED);
  }

  @Test
  void aRangeWithTheWrongCountIsCaught() {
    skip(106, 110, 4);

    assertThat(breachesBy(110)).containsExactly(Breach.SLOT_INVENTED);
  }

  @Test
  void aJobInvokedTwiceIsCaught() {
    verifier.invocation(KEY, ofJob("Start", "first", 102));

    assertThat(breachesBy(105)).containsExactly(Breach.DOUBLED_JOB);
  }

  @Test
  void aJobThatFinishesTwiceIsCaught() {
    verifier.event(KEY, ofJob("Finished", "first", 102).put("result", "Succeeded"));

    assertThat(breachesBy(105)).containsExactly(Breach.DOUBLED_JOB);
  }

  @Test
  void aPodCreatedTwiceIsCaught() {
    job("second", 106, "Failed");
    pod("second", 1, 106, 107, false);
    pod("second", 1, 120, 121, false);

    assertThat(breachesBy(106)).containsExactly(Breach.DOUBLED_POD);
  }

  @Test
  void aRetryOfWorkThatSucceededIsCaught() {
    pod("first", 2, 105, 106, true);

    assertThat(breachesBy(105)).containsExactly(Breach.DOUBLED_POD);
  }

  @Test
  void aPodOfAJobThatWasNeverCommittedIsCaught() {
    pod("aborted", 1, 106, 107, true);

    assertThat(breachesBy(105)).containsExactly(Breach.POD_WITHOUT_JOB);
  }

  @Test
  void aSuccessWithoutAPodAndAFailureWhosePodSucceededAreCaught() {
    job("second", 106, "Succeeded");
    job("third", 108, "Failed");
    pod("third", 1, 108, 109, true);

    assertThat(breachesBy(108)).containsExactly(Breach.WRONG_RESULT, Breach.WRONG_RESULT);
  }

  @Test
  void anOverlapUnderForbidIsCaught() {
    job("second", 106, "Killed");
    pod("second", 1, 106, 109, false);
    job("third", 108, "Succeeded");
    pod("third", 1, 108, 110, true);

    assertThat(breachesBy(108)).containsExactly(Breach.OVERLAP);
  }

  @Test
  void aJobThatNeverFinishesIsCaught() {
    start("second", 106);

    assertThat(breachesBy(106)).containsExactly(Breach.STUCK_JOB);
  }

  @Test
  void aManifestThatIsLostOrRejectedIsCaught() {
    verifier.sent(new Verifier.Request("lost", "default/b", Set.of("Accepted"), 1));
    verifier.sent(new Verifier.Request("refused", KEY, Set.of("Accepted"), 1));
    verifier.event(KEY, event("Rejected", 105).put("request", "refused"));

    assertThat(breachesBy(105)).containsExactly(Breach.WRONG_ANSWER, Breach.WRONG_ANSWER);
  }

  @Test
  void whateverIsLeftBehindIsCaught() {
    ObjectNode held = JSON.createObjectNode();
    held.withArray("/metadata/finalizers").add("detent.dev/outcome");
    remaining.addAll(List.of(held, JSON.createObjectNode()));
    storedKeys.add(KEY);

    assertThat(breachesBy(105))
        .containsExactly(Breach.LEFTOVER_FINALIZER, Breach.LEFTOVER_POD, Breach.LEFTOVER_STATE);
  }

  private List<Breach> breachesBy(long end) {
    return verifier.audit(Instant.ofEpochSecond(end), pods, remaining, storedKeys).stream()
        .map(Breach.Found::kind)
        .toList();
  }

  private void apply(String id, int period, long at) {
    verifier.sent(new Verifier.Request(id, KEY, Set.of("Accepted"), period));
    verifier.event(KEY, event("Accepted", at).put("request", id));
  }

  private void skip(long first, long last, int count) {
    verifier.event(
        KEY,
        event("Skipped", last)
            .put("first", time(first))
            .put("last", time(last))
            .put("count", count));
  }

  private void start(String name, long slot) {
    verifier.event(KEY, ofJob("Started", name, slot));
    verifier.invocation(KEY, ofJob("Start", name, slot));
  }

  private void job(String name, long slot, String result) {
    start(name, slot);
    verifier.event(KEY, ofJob("Finished", name, slot).put("result", result));
  }

  private void pod(String job, int attempt, long from, long to, boolean succeeded) {
    Map<String, String> labels =
        Map.of(
            "detent.dev/jobconfig",
            "a",
            "detent.dev/job-uid",
            job,
            "detent.dev/index",
            "0",
            "detent.dev/attempt",
            "" + attempt);
    Instant end = Instant.ofEpochSecond(to);
    pods.add(
        new CreatedPod(
            "default",
            job + "-" + attempt,
            "" + pods.size(),
            labels,
            Map.of(),
            Instant.ofEpochSecond(from),
            end,
            end,
            succeeded));
  }

  private static ObjectNode ofJob(String type, String name, long slot) {
    return event(type, slot)
        .put("job", name)
        .put("uid", name)
        .put("trigger", "Schedule")
        .put("slot", time(slot));
  }

  private static ObjectNode event(String type, long at) {
    return JSON.createObjectNode().put("type", type).put("at", time(at));
  }

  private static String time(long second) {
    return Instant.ofEpochSecond(second).toString();
  }
}
