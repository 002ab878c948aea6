package dev.detent.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** One command, run in this JVM. */
record Run(int exitCode, String out, String err) {
  static Run of(String... args) {
    return with(Map.of(), args);
  }

  static Run with(Map<String, String> environment, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode = Main.run(List.of(args), environment, new PrintWriter(out), new PrintWriter(err));
    return new Run(exitCode, out.toString(), err.toString());
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }

  static String jobConfig(String name, String expression) {
    return """
        apiVersion: detent.dev/v1
        kind: JobConfig
        metadata: {name: %s}
        spec:
          schedule: {expression: "%s"}
          job: {taskTemplate: {process: {command: ["true"]}}}
        """
        .formatted(name, expression);
  }
}
