package dev.detent.e2e.operating;

import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Runs on this host what a container of {@code deploy/Dockerfile} would run. */
final class Image {
  private static final String DOCKERFILE = Outside.read("deploy/Dockerfile");

  private Image() {}

  static String user() {
    return lines("USER (.+)").get(0).group(1);
  }

  static String dataDir() {
    return variables().get("DETENT_DATA_DIR");
  }

  /**
   * Starts the entry point, with the image's variables beneath the container's own.
   *
   * @param local turns the container's addresses and paths into this host's
   */
  static Running start(
      List<String> args, Map<String, String> environment, UnaryOperator<String> local) {
    Distribution.built();
    MatchResult copy = lines("COPY --from=build /src/(\\S+) (\\S+)").get(0);
    UnaryOperator<String> rewrite =
        text ->
            local
                .apply(text)
                .replace("0.0.0.0", "127.0.0.1")
                .replace(copy.group(2), Distribution.ROOT.resolve(copy.group(1)).toString());
    Distribution detent =
        Distribution.at(Path.of(rewrite.apply(lines("ENTRYPOINT \\[\"(.+)\"]").get(0).group(1))));
    Map<String, String> all = variables();
    all.putAll(environment);
    for (var variable : all.entrySet()) {
      detent = detent.with(variable.getKey(), rewrite.apply(variable.getValue()));
    }
    // Several JVMs start at once, and the optimising compiler would double the time that takes.
    return detent
        .with("DETENT_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
        .start(args.stream().map(rewrite).toList());
  }

  private static Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>();
    lines("ENV (?!PATH=)(\\w+)=(.+)").forEach(line -> variables.put(line.group(1), line.group(2)));
    return variables;
  }

  private static List<MatchResult> lines(String regex) {
    return Pattern.compile("(?m)^" + regex + "$").matcher(DOCKERFILE).results().toList();
  }
}
