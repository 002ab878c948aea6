package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.kafka.Alarms;
import dev.detent.kafka.Commits;
import dev.detent.kafka.Topics;
import dev.detent.scheduler.store.Letter;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Problem;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Passes each record of the two input topics to its key's partition. One task does this for the
 * whole installation, so it parses nothing.
 */
final class Intake implements Processor<String, byte[], String, byte[]> {
  static final String REQUEST_HEADER = "detent-request";

  // Longer than any valid key or id. Whatever is quoted in an event is cut, so the event always
  // fits.
  private static final int MAX_QUOTED = 256;
  private static final int MAX_CAUSE = 2000;
  private static final int MAX_PROBLEMS = 50;

  private final Topics topics;
  private final Alarms alarms;
  private @Nullable Commits commits;
  private @Nullable ProcessorContext<String, byte[]> context;

  Intake(Topics topics, Alarms alarms) {
    this.alarms = alarms;
    this.topics = topics;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    this.commits = alarms.commits(context);
  }

  @Override
  public void close() {
    if (commits != null) {
      commits.close();
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    ProcessorContext<String, byte[]> context = requireNonNull(this.context);
    Letter letter = letterOf(record, context.recordMetadata().orElseThrow());
    context.forward(
        new Record<>(
            shorten(requireNonNullElse(record.key(), "")),
            letter.toBytes(),
            context.currentSystemTimeMs()));
    requireNonNull(commits).soon();
  }

  private Letter letterOf(Record<String, byte[]> record, RecordMetadata source) {
    Header header = record.headers().lastHeader(REQUEST_HEADER);
    String request =
        header == null || header.value() == null
            ? null
            : shorten(new String(header.value(), UTF_8));
    String origin = source.topic() + "@" + source.offset() + "@" + record.timestamp();
    boolean command = source.topic().equals(topics.commands());
    byte[] value = record.value();
    if (value == null) {
      return command
          ? Letter.rejection(request, List.of(new Problem("", "a command needs a value")))
          : new Letter(Letter.Kind.DELETE, request, origin, new byte[0]);
    }
    if (value.length > Limits.RECORD_BYTES) {
      return Letter.rejection(
          request,
          List.of(
              new Problem(
                  "",
                  "the record has %d KiB, and the limit is %d KiB"
                      .formatted(value.length / 1024, Limits.RECORD_BYTES / 1024))));
    }
    return new Letter(command ? Letter.Kind.COMMAND : Letter.Kind.MANIFEST, request, origin, value);
  }

  static String shorten(String text) {
    return cut(text, MAX_QUOTED);
  }

  static Problem shorten(Problem problem) {
    return new Problem(shorten(problem.field()), cut(problem.cause(), MAX_CAUSE), problem.line());
  }

  static List<Problem> shorten(List<Problem> problems) {
    Stream<Problem> rest =
        problems.size() > MAX_PROBLEMS + 1
            ? Stream.of(new Problem("", "and " + (problems.size() - MAX_PROBLEMS) + " more"))
            : problems.stream().skip(MAX_PROBLEMS);
    return Stream.concat(problems.stream().limit(MAX_PROBLEMS), rest).map(Intake::shorten).toList();
  }

  private static String cut(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length - 3) + "...";
  }
}
