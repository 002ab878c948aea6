package dev.detent.schemas.read;

import static dev.detent.schemas.read.Samples.CRON_JOB;
import static dev.detent.schemas.read.Samples.fault;
import static dev.detent.schemas.read.Samples.jobConfig;
import static dev.detent.schemas.read.Samples.problems;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.schemas.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits, in a JVM of their own with a heap of 64 MB. */
class SmallHeapTest {
  @Test
  void whatIsPastALimitIsRefusedAndADumpLargerThanTheHeapConverts(@TempDir Path folder)
      throws Exception {
    Path output = folder.resolve("output");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(child.waitFor(3, TimeUnit.MINUTES)).as("ended by itself").isTrue();
    } finally {
      child.destroyForcibly();
    }
    assertThat(child.exitValue()).as(Files.readString(output)).isZero();
  }

  static final class Child {
    private Child() {}

    public static void main(String[] args) throws IOException {
      assertThat(fault("x".repeat(Limits.RECORD_BYTES + 1))).contains("a record's limit");
      assertThat(fault("a: " + "[".repeat(500_000)))
          .contains("nested deeper than the limit of 100");
      assertThat(fault("{\"a\":".repeat(100_000))).contains("nested deeper than the limit of 100");
      assertThat(fault("{\"a\": [" + "{},".repeat(250_000) + "{}]}"))
          .contains("limit of 100000 keys and values");
      assertThat(fault(laughs(30))).contains("aliases");
      assertThat(fault("a: &a " + "x ".repeat(100_000) + "\nb: [" + "*a,".repeat(100) + "]"))
          .contains("aliases expanded");
      assertThat(fault(tower())).contains("nested deeper");
      assertThat(fault(CRON_JOB.replace("*/5", "1,".repeat(1000)))).contains("limit of 1024");
      String containers =
          "job: {taskTemplate: {pod: {spec: {containers: [" + "{},".repeat(99_000) + "]}}}}";
      assertThat(problems(jobConfig(containers))).hasSize(101);

      assertThat(
              firstFault(
                  repeated("a:\n", "- some words of text that go on and on\n".repeat(100), 50_000)))
          .contains("longer than the limit");
      assertThat(firstFault(repeated("{\"a\": \"", "x".repeat(1000), 100_000)))
          .contains("longer than the limit");
      assertThat(firstFault(repeated("", laughs(4) + "---\n", 1000))).contains("50 times its size");

      String item =
          "- " + CRON_JOB.replace("café", "a long script ".repeat(500)).indent(2).stripLeading();
      Documents dump = Documents.read(repeated("apiVersion: v1\nitems:\n", item, 10_000));
      int converted = 0;
      for (Document next = dump.next(); next != null; next = dump.next()) {
        converted += ManifestReader.read(next, null) instanceof Reading.Valid ? 1 : 0;
      }
      assertThat(converted).isEqualTo(10_000);
    }

    /** Each level holds the one before it ten times. */
    private static String laughs(int levels) {
      return "a0: &a0 x\n"
          + IntStream.range(0, levels)
              .mapToObj(
                  i -> "a%d: &a%d [%s]\n".formatted(i + 1, i + 1, ("*a" + i + ",").repeat(10)))
              .collect(Collectors.joining());
    }

    /** Shallow as it is written, and deep once its aliases are followed. */
    private static String tower() {
      return "a0: &a0 x\n"
          + IntStream.range(0, 200)
              .mapToObj(i -> "a%d: &a%d [*a%d]\n".formatted(i + 1, i + 1, i))
              .collect(Collectors.joining());
    }

    private static String firstFault(InputStream in) throws IOException {
      Documents documents = Documents.read(in);
      Document document = documents.next();
      while (document.faults().isEmpty()) {
        document = documents.next();
      }
      return document.faults().get(0).cause();
    }

    private static InputStream repeated(String head, String part, int times) {
      byte[] bytes = part.getBytes(UTF_8);
      Stream<byte[]> parts =
          Stream.concat(Stream.of(head.getBytes(UTF_8)), Stream.generate(() -> bytes).limit(times));
      return new SequenceInputStream(
          Collections.enumeration(parts.map(ByteArrayInputStream::new).toList()));
    }
  }
}
