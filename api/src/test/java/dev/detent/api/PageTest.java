package dev.detent.api;

import static dev.detent.api.Installation.manifest;
import static dev.detent.api.Installation.path;
import static dev.detent.api.Installation.task;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus.Phase;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openqa.selenium.Keys;

/** The web page, in a real browser. */
@ExtendWith(Installation.Extension.class)
class PageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)><b>&amp;</b>";

  @AutoClose private static Browser browser;
  private static Installation detent;
  private static Client api;

  @BeforeAll
  static void signIn(Installation installation) {
    browser = new Browser();
    detent = installation;
    api = installation.api();
    open("");
    enterToken(Instance.TOKEN);
  }

  @AfterEach
  void nothingWentWrongInTheBrowser() {
    assertThat(browser.errors()).isEmpty();
  }

  private static void open(String view) {
    browser.open(api.server() + "/#/" + view);
  }

  private static void enterToken(String token) {
    browser.find("[name=token]").clear();
    browser.find("[name=token]").sendKeys(token, Keys.ENTER);
    browser.awaitTexts("dialog");
  }

  @Test
  void asksAgainAfterAWrongTokenAndAReadOnlyOneCannotRun() {
    api.apply(manifest("page-token/a"));
    // Another port is another site, with no token yet.
    browser.open(detent.second.server().url() + "/#/jobconfigs/page-token/a");

    browser.find("[name=token]").sendKeys("wrong", Keys.ENTER);
    browser.awaitText("dialog .error", "not one that this server knows");
    enterToken(Instance.READ_TOKEN);
    browser.click("Run");
    browser.press(Keys.ENTER);

    browser.awaitText("dialog .error", "read-only");
  }

  @Test
  void theListIsSearchedAndAJobConfigOpenedAndPausedByKeyboardAlone() {
    api.apply(
        manifest("page-keys/a"), manifest("page-keys/b", "schedule: {expression: '@yearly'}"));
    open("");
    browser.find("[type=search]");

    browser.press("/", "page-keys");
    browser.awaitTexts("a.name", "a", "b");
    browser.press(Keys.ARROW_DOWN, "j", "k", "j");
    // A row that arrives above must not take the focus away.
    api.apply(manifest("page-keys/aa"));
    browser.awaitTexts("a.name", "a", "aa", "b");
    browser.press(Keys.ENTER);
    browser.awaitTexts("h1", "b");
    browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB);
    browser.awaitTexts(":focus", "Pause");
    browser.press(Keys.ENTER, "moving house", Keys.ENTER);

    browser.awaitText(".banner.Paused", "moving house");
    browser.awaitTexts(":focus", "Resume");
    browser.press(Keys.ENTER);
    browser.awaitTexts(".banner.Paused");
  }

  @Test
  void aFailureShowsAsItHappensAndLeadsToItsOutput() {
    api.apply(manifest("page-live/good"));
    Job job = detent.run("page-live/bad");
    open("?search=page-live");
    browser.awaitTexts("#connection", "Live");
    browser.awaitTexts("tbody .badge", "Running", "Idle");

    detent.report(
        job,
        JobPhase.FAILED,
        "disk full",
        task(job, 1, Phase.FAILED, "one\n"),
        task(job, 2, Phase.FAILED, "two\n"));

    browser.awaitText("tr.Failing", "disk full");
    browser.click("Failing");
    browser.awaitTexts("a.name", "bad");
    browser.click("bad");
    browser.click("See its output");
    browser.awaitTexts(".log", "two\n");
    browser.click(job.name() + "-1");
    browser.awaitTexts(".log", "one\n");
  }

  @Test
  void theRunFormIsMadeFromTheOptionsAndItsJobIsFollowedAndKilled() throws Exception {
    api.apply(
        manifest(
            "page-run/a",
            "options:",
            "- {name: dry, type: Bool}",
            "- {name: who, type: String, required: true}",
            "- {name: region, type: Select, select: {values: [eu, us], default: eu}}",
            "- {name: parts, type: Multi, multi: {values: [p, q, r], default: [p], delimiter: +}}",
            "- {name: day, type: Date, date: {format: 'YYYY-MM-DD HH:mm'}}"));
    open("jobconfigs/page-run/a");

    browser.click("Run");
    browser.press(" ", Keys.TAB, "me", Keys.TAB, "u", Keys.TAB, Keys.TAB, Keys.TAB, " ");
    browser.setValue("[name=day]", "2027-01-31T09:30");
    browser.find("[name=who]").sendKeys(Keys.ENTER);

    browser.awaitText(".facts", "who=me");
    Job job = api.get(path("page-run/a")).as(JobConfigDetail.class).jobs().get(0);
    assertThat(job.options())
        .isEqualTo(
            Map.of(
                "dry",
                "true",
                "who",
                "me",
                "region",
                "us",
                "parts",
                "p+r",
                "day",
                "2027-01-31 09:30"));

    try (PipedOutputStream output = new PipedOutputStream()) {
      InputStream live = new PipedInputStream(output);
      detent.outputs.put(job.name() + "-1", request -> Optional.of(live));
      detent.report(job, JobPhase.RUNNING, null, task(job, 1, Phase.RUNNING, null));
      output.write("working\n".getBytes(UTF_8));
      browser.awaitTexts(".log", "working\n");
    }
    browser.click("Kill");
    browser.find("dialog [type=submit]").click();
    browser.awaitTexts("h1 + .badge", "Stopping");
  }

  @Test
  void theTimelineSaysWhyASlotWasSkipped() {
    api.apply(
        manifest(
            "page-skip/a",
            "schedule: {expression: '* * * * * * *'}",
            "concurrency: {policy: Forbid}"));
    open("jobconfigs/page-skip/a");

    browser.awaitText(".timeline tr:has(.Skipped)", "Forbid");
    browser.awaitText(".banner.Late", "slots are skipped while a-");
    api.send("DELETE", path("page-skip/a"), "");
    browser.awaitText("main", "there is no JobConfig page-skip/a");
  }

  @Test
  void usersTextStaysText() {
    String quoted = "'" + MARKUP + "'";
    api.apply(
        manifest(
            "page-text/a",
            "schedule: {expression: '@yearly'}",
            "options: [{name: o, label: %s, type: String, string: {default: %s}}]"
                .formatted(quoted, quoted)));
    Job job = detent.run("page-text/a");
    detent.report(job, JobPhase.FAILED, MARKUP, task(job, 1, Phase.FAILED, MARKUP));
    api.post(path("page-text/a") + "/pause", "note: " + quoted);

    open("?search=page-text");
    assertShownAsText("tbody");
    open("jobconfigs/page-text/a");
    assertShownAsText(".banner.Paused");
    assertShownAsText(".timeline");
    browser.click("Manifest");
    assertShownAsText("pre");
    browser.click("Run");
    assertShownAsText("dialog");
    open("jobconfigs/page-text/a/jobs/" + job.name());
    assertShownAsText(".log");
    open("jobconfigs/page-text/<b>name");
    browser.awaitText("main", "is not a name");
    assertThat(browser.texts("b")).isEmpty();
  }

  private static void assertShownAsText(String place) {
    browser.awaitText(place, MARKUP);
    assertThat(browser.texts("b, img[onerror]")).isEmpty();
  }

  @Test
  void anExpressionIsPreviewedAsItIsTyped() {
    open("preview?expression=&timeZone=Asia/Tokyo");

    browser.find("[name=expression]").sendKeys("7 9 * * *");
    browser.awaitText("tbody tr:first-child", "09:07:00");
    browser.awaitText("tbody tr:first-child", "00:07:00");
    browser.press("9");
    browser.awaitText("main .error", "expression: ");
  }
}
