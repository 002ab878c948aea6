package dev.detent.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelSelectorTest {
  private static final Map<String, String> LABELS =
      Map.of("team", "data", "example.com/tier", "3", "blank", "");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "team=data",
        " team == data ",
        "team!=web",
        "absent!=x",
        "team",
        "!absent",
        "blank=",
        "team in (web, data),example.com/tier>2",
        "absent notin (a,b)",
        "example.com/tier<4"
      })
  void selects(String selector) {
    assertThat(LabelSelector.parse(selector).matches(LABELS)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "team=web",
        "team!=data",
        "absent",
        "!team",
        "absent=",
        "team notin (data)",
        "team>1",
        "team=data,example.com/tier>3"
      })
  void passesOver(String selector) {
    assertThat(LabelSelector.parse(selector).matches(LABELS)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"=a", "a=b,", "a in b", "a in (b", "a in (b c)", "a>x", "a=b=c", "!a=b"})
  void refuses(String selector) {
    assertThatThrownBy(() -> LabelSelector.parse(selector))
        .isInstanceOfSatisfying(
            Failure.class, e -> assertThat(e.error().cause()).startsWith("labelSelector: "));
  }
}
