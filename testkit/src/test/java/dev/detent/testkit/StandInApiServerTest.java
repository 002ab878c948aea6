package dev.detent.testkit;

import static dev.detent.testkit.ApiCalls.json;
import static dev.detent.testkit.ApiCalls.pod;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(ClusterExtension.class)
class StandInApiServerTest {
  private StandInApiServer server;
  private Kubelet kubelet;
  private ApiCalls api;

  @BeforeEach
  void connect(Cluster cluster) {
    server = cluster.standIn();
    kubelet = cluster.kubelet();
    api = new ApiCalls(server);
  }

  @Test
  void aDeletedPodStaysUntilItsGraceAndItsFinalizersAreGone() {
    kubelet.create(pod("p", "", "example.com/hold"));
    kubelet.run("p");
    kubelet.delete("p");
    assertThat(Pods.grace(kubelet.awaitPod("p"))).isEqualTo(30);

    kubelet.finishTerminating("p", 143);
    assertThat(Pods.phase(kubelet.awaitPod("p"))).isEqualTo("Failed");
    assertThat(server.created().get(0).endedAt()).isNotNull();
    assertThat(server.created().get(0).removedAt()).isNull();

    kubelet.patch("p", "{\"metadata\": {\"finalizers\": null}}");
    assertThat(kubelet.find("p")).isEmpty();
    assertThat(server.created().get(0).removedAt()).isNotNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"app=x|a", "app!=x|b c", "app|a b", "!app|c", "app in (x, y),app notin (x)|b"})
  void selectorsChoosePods(String selector, String names) {
    List.of(pod("a", "x"), pod("b", "y"), pod("c", "")).forEach(kubelet::create);

    assertThat(kubelet.pods(selector)).map(Pods::name).containsExactly(names.split(" "));
  }

  @Test
  void aLogIsTailedLimitedAndFollowedToThePodsEnd() throws Exception {
    server.runPods(pod -> new PodOutcome(Duration.ofSeconds(1), 3, "one\ntwo\nthree\n"));
    kubelet.create(pod("p", ""));
    await().until(() -> !Pods.phase(kubelet.awaitPod("p")).equals("Pending"));

    assertThat(api.get("/p/log?tailLines=2&limitBytes=6").body()).isEqualTo("two\nth");
    assertThat(api.get("/p/log?follow=true").body()).isEqualTo("one\ntwo\nthree\n");
    assertThat(Pods.phase(kubelet.awaitPod("p"))).isEqualTo("Failed");
  }

  @Test
  void theAutomaticKubeletEndsADeletedPod() {
    server.runPods(pod -> PodOutcome.exit(Duration.ofHours(1), 0));
    kubelet.create(pod("p", ""));
    await().until(() -> Pods.phase(kubelet.awaitPod("p")).equals("Running"));

    server.delete("default", "p");

    await().until(() -> server.pods().isEmpty());
  }

  @Test
  void aLostReplyStillCreatesThePodAndACannedOneDoesNot() throws Exception {
    server.faults().reply(ApiRequest.is("create"), 1, ApiReply.throttled(1));
    server.faults().loseReply(ApiRequest.is("create"), 1);

    assertThat(api.create(pod("p", "")).statusCode()).isEqualTo(429);
    assertThatThrownBy(() -> api.create(pod("p", ""))).isInstanceOf(IOException.class);
    assertThat(api.create(pod("p", "")).statusCode()).isEqualTo(409);
    assertThat(server.created()).hasSize(1);
    assertThat(server.requests("create")).isEqualTo(3);
  }

  @Test
  void podsOutliveAnOutageAndAnExpiredWatchGets410() throws Exception {
    kubelet.create(pod("p", ""));
    server.down();
    assertThatThrownBy(() -> api.get("/p")).isInstanceOf(IOException.class);
    server.faults().expireWatches();
    server.up();

    assertThat(api.get("/p").statusCode()).isEqualTo(200);
    assertThat(json(api.get("?watch=true&resourceVersion=2").body()).at("/object/code").asInt())
        .isEqualTo(410);
  }

  @Test
  void aPodThatBreaksTheSchemaFailsTheTest() throws Exception {
    Cases.require("pod.schema.json");
    StandInApiServer checked = StandInApiServer.start();
    new ApiCalls(checked).create(pod("p", "").put("misspelt", true));

    assertThatThrownBy(checked::close).hasMessageContaining("misspelt");
  }
}
