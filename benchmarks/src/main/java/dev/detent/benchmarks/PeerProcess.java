package dev.detent.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs a peer's burst in a JVM of its own, on a database of its own. */
final class PeerProcess {
  private PeerProcess() {}

  static Result measure(String system, Plan plan, int slack) throws Exception {
    Progress.say(system + ": starting, for " + Report.text(plan.jobs()) + " jobs");
    PeerMain.Answer answer =
        ask(new PeerMain.Request(system, plan.jobs(), plan.allRounds(), slack));
    if (answer.overrun() != null) {
      throw new Overrun(answer.overrun());
    }
    return Result.of(system, plan, answer.rounds())
        .with("jobs", plan.jobs())
        .with("periodSeconds", answer.period())
        .with("loadSeconds", answer.loadSeconds())
        .with("settings", PeerSettings.parse(system).describe());
  }

  private static PeerMain.Answer ask(PeerMain.Request request) throws Exception {
    ObjectMapper json = new ObjectMapper();
    Path answer = Files.createTempFile("answer", ".json");
    try (Postgres postgres = new Postgres()) {
      ProcessBuilder builder =
          new ProcessBuilder(
                  Child.jdkTool("java"),
                  // The heap that Detent's start script allows.
                  "-XX:MaxRAMPercentage=50",
                  "-cp",
                  System.getProperty("java.class.path"),
                  PeerMain.class.getName(),
                  json.writeValueAsString(request),
                  answer.toString())
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      builder.environment().put(PeerMain.URL_VARIABLE, postgres.url());
      Process peer = Scratch.start(builder);
      try {
        long limit = request.roundLimit().toSeconds() * (request.rounds() + 1) * request.slack();
        if (!peer.waitFor(limit, TimeUnit.SECONDS) || peer.exitValue() != 0) {
          throw new BenchmarkException(request.system() + " did not finish.");
        }
      } finally {
        peer.destroyForcibly().waitFor();
      }
    }
    return json.readValue(answer.toFile(), PeerMain.Answer.class);
  }
}
