package dev.detent.cron;

import static dev.detent.cron.Field.DAY_OF_MONTH;
import static dev.detent.cron.Field.DAY_OF_WEEK;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** Where Furiko's dialect parts from ours. */
final class Furiko {
  private static final String ITEM = "(?<![^,])";
  private static final String END = "(?![^,/])";
  private static final String SUNDAY = "(?i:0|7|sun|sunday)";
  private static final String STEP_OF_ONE = ITEM + "[*?]?/0?1(?![^,])";

  /** Replaces a pattern in one field. */
  private record Edit(Field field, String pattern, String replacement) {}

  /** A fault, and the edits that make an expression mean here what it means in Furiko. */
  private record Quirk(String sentence, List<Edit> edits) {}

  private static final List<Quirk> QUIRKS =
      List.of(
          new Quirk(
              "A weekday range that ends on Sunday includes Sunday here; Furiko stops at Saturday.",
              List.of(
                  new Edit(
                      DAY_OF_WEEK, ITEM + "(?!" + SUNDAY + "-)(\\w+)-" + SUNDAY + END, "$1-6"))),
          new Quirk(
              "A weekday range from Sunday to Sunday is Sunday alone here; in Furiko it is the"
                  + " whole week.",
              List.of(new Edit(DAY_OF_WEEK, ITEM + SUNDAY + "-" + SUNDAY + END, "0-6"))),
          new Quirk(
              "A weekday with a leading zero keeps its number here; Furiko reads it as Sunday.",
              List.of(
                  new Edit(DAY_OF_WEEK, "-0[0-7]" + END, "-6"),
                  new Edit(DAY_OF_WEEK, "(?<![^,(-])0[0-7]", "0"))),
          new Quirk(
              "*/1 in one day field leaves the choice of days to the other here, as in Kubernetes;"
                  + " Furiko fires every day.",
              List.of(
                  new Edit(DAY_OF_MONTH, STEP_OF_ONE, "1-31"),
                  new Edit(DAY_OF_WEEK, STEP_OF_ONE, "0-6"))));

  private Furiko() {}

  static String respell(String expression) {
    if (expression.length() > ScheduleParser.MAX_LENGTH) {
      return expression;
    }
    List<String> words = ScheduleParser.words(expression);
    // Furiko has no zone prefix, and counting one as a field would shift all the others.
    if (words.size() < 6 || words.size() == 7 || words.get(0).contains("=")) {
      return expression;
    }
    return String.join(" ", ScheduleParser.sevenFields(words).subList(0, 7));
  }

  static List<String> differences(String expression) {
    String ours = respell(expression);
    List<String> sentences = new ArrayList<>();
    try {
      Schedule meaning = Schedule.parse(ours, ZoneOffset.UTC, "");
      List<String> words = ScheduleParser.words(ours);
      if (words.size() < 5 || words.get(0).contains("=")) {
        return List.of();
      }
      for (Quirk quirk : QUIRKS) {
        List<String> fields = ScheduleParser.sevenFields(words);
        for (Edit edit : quirk.edits) {
          String text = fields.get(edit.field.position);
          fields.set(edit.field.position, text.replaceAll(edit.pattern, edit.replacement));
        }
        if (!new CronParser(fields, "", true).parse(ZoneId.of("UTC")).equals(meaning)) {
          sentences.add(quirk.sentence);
        }
      }
    } catch (ScheduleException refused) {
      // A refused expression never fires, and parsing it tells the user why.
      return List.of();
    }
    return List.copyOf(sentences);
  }
}
