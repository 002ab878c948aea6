package dev.detent.cron;

import static dev.detent.cron.ScheduleException.quote;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the forms of the language apart: zone prefix, macro, keyword, or five to seven fields. */
final class ScheduleParser {
  /** Listing every second, minute, hour, day, month and weekday takes about half of this. */
  static final int MAX_LENGTH = 1024;

  private static final Pattern WORD = Pattern.compile("\\S+", Pattern.UNICODE_CHARACTER_CLASS);
  private static final Pattern ZONE_PREFIX = Pattern.compile("(?:CRON_)?TZ=(.*)");
  private static final Pattern YEAR = Pattern.compile("(?<![/\\d])\\d{4}");

  private ScheduleParser() {}

  static Schedule parse(String expression, ZoneId zone, String name) throws ScheduleException {
    if (expression.length() > MAX_LENGTH) {
      throw new ScheduleException(
          expression.length() + " characters are more than the limit of " + MAX_LENGTH);
    }
    List<String> words = words(expression);
    Matcher prefix = ZONE_PREFIX.matcher(words.isEmpty() ? "" : words.get(0));
    if (prefix.matches()) {
      return parse(words.subList(1, words.size()), TimeZones.parse(prefix.group(1)), name);
    }
    // A named zone keeps its rules, where a bare offset builds them anew at every call.
    return parse(words, zone instanceof ZoneOffset at ? ZoneId.ofOffset("UTC", at) : zone, name);
  }

  static List<String> words(String expression) {
    return WORD.matcher(expression).results().map(MatchResult::group).toList();
  }

  /** Five or six fields as seven, a sixth being the year. */
  static List<String> sevenFields(List<String> words) {
    List<String> fields = new ArrayList<>(words);
    if (words.size() < 7) {
      fields.add(0, "0");
    }
    if (words.size() == 5) {
      fields.add("*");
    }
    return fields;
  }

  private static Schedule parse(List<String> words, ZoneId zone, String name)
      throws ScheduleException {
    if (words.isEmpty()) {
      throw new ScheduleException("the expression is empty");
    }
    String first = words.get(0).toLowerCase(Locale.ROOT);
    return switch (first) {
      case "@every" -> fixedRate(words);
      case "with" -> interval(words);
      case "continuously" -> alone(words, new Interval(Duration.ZERO));
      case "triggered" -> alone(words, new Triggered());
      default ->
          first.startsWith("@")
              ? alone(words, cron(words(macro(first)), zone, name))
              : cron(words, zone, name);
    };
  }

  private static String macro(String macro) throws ScheduleException {
    return switch (macro) {
      case "@yearly", "@annually" -> "0 0 1 1 *";
      case "@monthly" -> "0 0 1 * *";
      case "@weekly" -> "0 0 * * 0";
      case "@daily", "@midnight" -> "0 0 * * *";
      case "@hourly" -> "0 * * * *";
      default ->
          throw new ScheduleException(
              "unknown macro "
                  + quote(macro)
                  + "; use @yearly, @monthly, @weekly, @daily, @hourly or @every");
    };
  }

  private static Schedule alone(List<String> words, Schedule schedule) throws ScheduleException {
    if (words.size() > 1) {
      throw new ScheduleException("unexpected " + quote(words.get(1)) + " after " + words.get(0));
    }
    return schedule;
  }

  private static Schedule fixedRate(List<String> words) throws ScheduleException {
    if (words.size() != 2) {
      throw new ScheduleException("@every takes one duration with no spaces, as in @every 1h30m");
    }
    // As in Kubernetes: whole seconds, and at least one.
    return new FixedRate(Math.max(1, GoDuration.parse(words.get(1)).toSeconds()));
  }

  private static Schedule interval(List<String> words) throws ScheduleException {
    if (words.size() != 3 || !words.get(2).equalsIgnoreCase("interval")) {
      throw new ScheduleException("an interval is three words, as in \"with 1h30m interval\"");
    }
    Duration pause = GoDuration.parse(words.get(1));
    if (pause.isNegative()) {
      throw new ScheduleException("interval " + quote(words.get(1)) + " is negative");
    }
    return new Interval(pause);
  }

  private static Schedule cron(List<String> words, ZoneId zone, String name)
      throws ScheduleException {
    int count = words.size();
    if (count < 5 || count > 7) {
      throw new ScheduleException(
          "expected 5 fields (minute hour day-of-month month day-of-week), or 7 with a second"
              + " before them and a year after, but found "
              + count);
    }
    if (count == 6 && !YEAR.matcher(words.get(5)).find()) {
      String six = String.join(" ", words);
      throw new ScheduleException(
          "six fields are ambiguous: write %s if the first is the second, or %s if the last is the year"
              .formatted(quote(six + " *"), quote("0 " + six)));
    }
    return new CronParser(sevenFields(words), name, count == 5).parse(zone);
  }
}
