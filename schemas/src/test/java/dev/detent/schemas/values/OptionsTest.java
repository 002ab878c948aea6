package dev.detent.schemas.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Option.BoolOption;
import dev.detent.schemas.manifest.Option.DateOption;
import dev.detent.schemas.manifest.Option.MultiOption;
import dev.detent.schemas.manifest.Option.SelectOption;
import dev.detent.schemas.manifest.Option.StringOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  private static final List<Option> ALL =
      List.of(
          bool("dry", BoolOption.Format.TRUE_FALSE),
          string("note", false, " hi "),
          select("region", List.of("eu", "us"), "eu", false),
          multi("parts", List.of("b", "a")),
          date(false, null));

  private static Option bool(String name, BoolOption.Format format) {
    return new BoolOption(name, null, new BoolOption.Settings(false, format, "--dry", null));
  }

  static Option string(String name, boolean required, String fallback) {
    return new StringOption(name, null, required, new StringOption.Settings(fallback, true));
  }

  static Option select(String name, List<String> values, String fallback, boolean custom) {
    return new SelectOption(name, null, false, new SelectOption.Settings(values, fallback, custom));
  }

  private static Option multi(String name, List<String> fallback) {
    return new MultiOption(
        name, null, true, new MultiOption.Settings(List.of("a", "b"), fallback, false, "+"));
  }

  private static Option date(boolean required, String format) {
    return new DateOption("day", null, required, new DateOption.Settings(format));
  }

  private static Map<String, String> resolve(List<Option> options, String json) throws Exception {
    return Options.resolve(
        options,
        Json.MAPPER.readValue(
            json.replace('\'', '"'), new TypeReference<Map<String, JsonNode>>() {}),
        Map.of());
  }

  @Test
  void aMissingOrNullValueTakesTheDefaultAndSoDoesAnEmptyList() throws Exception {
    assertThat(resolve(ALL, "{'dry': null, 'parts': []}"))
        .hasToString("{dry=false, note=hi, region=eu, parts=b+a, day=}");
  }

  @Test
  void anEmptyStringIsKeptAndSoAreRepeatedItems() throws Exception {
    assertThat(
            resolve(
                ALL,
                "{'note': '', 'region': '', 'parts': ['a', 'a'], 'day': '2027-01-31T09:00:00.5+08:00'}"))
        .hasToString("{dry=false, note=, region=, parts=a+a, day=2027-01-31T09:00:00+08:00}");
  }

  @Test
  void commandLineTextsAreReadByType() throws Exception {
    assertThat(Options.resolve(ALL, Map.of(), Map.of("dry", "true", "note", "5,6", "parts", "a,b")))
        .hasToString("{dry=true, note=5,6, region=eu, parts=a+b, day=}");
    assertThatThrownBy(() -> Options.resolve(ALL, Map.of(), Map.of("dry", "on")))
        .hasMessage("optionValues.dry: must be true or false; found \"on\"");
  }

  @ParameterizedTest
  @CsvSource({"ONE_ZERO,1,0", "YES_NO,yes,no", "CUSTOM,--dry,''"})
  void aBoolIsPrintedInItsFormat(BoolOption.Format format, String on, String off) throws Exception {
    assertThat(resolve(List.of(bool("a", format), bool("b", format)), "{'a': true}").values())
        .containsExactly(on, off);
  }

  @Test
  void everyWrongValueIsRefusedAtOnce() {
    assertThatThrownBy(
            () ->
                resolve(
                    ALL,
                    "{'dry': 'true', 'note': 5, 'region': 'asia', 'parts': ['a', ''], 'day': '2027-02-30T00:00:00Z', 'regoin': 1}"))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(refusal.problems())
                    .map(Problem::toString)
                    .containsExactly(
                        "optionValues.dry: must be true or false; found \"true\"",
                        "optionValues.note: must be a string, in quotes; found 5",
                        "optionValues.region: \"asia\" is not one of eu, us",
                        "optionValues.parts: each item must be a string that is not empty; found \"\"",
                        "optionValues.day: must be an RFC 3339 time such as 2027-01-31T09:00:00Z; found \"2027-02-30T00:00:00Z\"",
                        "optionValues.regoin: there is no such option; did you mean \"region\"?"));
  }

  @Test
  void aRequiredOptionIsJudgedAfterTrimming() {
    assertThatThrownBy(() -> resolve(List.of(string("a", true, "x")), "{'a': '  '}"))
        .hasMessageContaining("must not be empty");
  }

  @Test
  void allowCustomTakesAnUnlistedValue() throws Exception {
    assertThat(resolve(List.of(select("a", List.of("x"), "", true)), "{'a': 'y'}"))
        .containsEntry("a", "y");
  }

  @Test
  void faultyDefinitionsNameTheirField() {
    List<Option> options =
        List.of(
            select("a b", List.of("x", ""), "y", true),
            select("c", List.of(), "", false),
            multi("c", List.of("a", "z")));
    assertThat(Options.check(options, false))
        .map(Problem::field)
        .containsExactly(
            "spec.options[0].name",
            "spec.options[0].select.values[1]",
            "spec.options[0].select.default",
            "spec.options[1].select.values",
            "spec.options[2].name",
            "spec.options[2].multi.default[1]");
  }

  @Test
  void onlyAScheduleNeedsADefaultForEachRequiredOption() {
    List<Option> options = List.of(string("a", true, " "), multi("b", List.of()), date(true, null));
    assertThat(Options.check(options, false)).isEmpty();
    assertThat(Options.check(options, true))
        .map(Problem::field)
        .containsExactly(
            "spec.options[0].required", "spec.options[1].required", "spec.options[2].required");
    assertThat(Options.check(ALL, true)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "D MMM YYYY | 2 Jan 2021",
        "YYYY-MM-DDTHH:mm:ss.SSSZ | 2021-01-02T00:05:09.120+08:00",
        "YYMMDD ZZ | 210102 +0800",
        "dddd ddd dd d E, MMMM Do | Saturday Sat Sa 6 6, January 2nd",
        "h hh k a A | 12 12 24 am AM",
        "GGGG-[W]WW gggg-ww Qo DDDD DDD | 2020-W53 2021-01 1st 002 2",
        "X x | 1609517109 1609517109120",
        "[YYYY $1] \\D LLLL | YYYY $1 D Saturday, January 2, 2021 12:05 AM"
      })
  void aDateIsPrintedByMomentTokensInItsOwnOffset(String format, String expected) throws Exception {
    assertThat(resolve(List.of(date(false, format)), "{'day': '2021-01-02T00:05:09.12+08:00'}"))
        .containsEntry("day", expected);
  }
}
