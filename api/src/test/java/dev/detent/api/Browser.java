package dev.detent.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.testkit.Tools;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Nothing is downloaded, and a test skips if it is missing. */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options = new ChromeOptions().setBinary(Tools.require("chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,900");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium will not start as root with its sandbox on.
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.require("chromedriver").toFile())
                .build(),
            options);
    driver.manage().timeouts().implicitlyWait(PATIENCE);
  }

  void open(String url) {
    driver.get("about:blank");
    driver.get(url);
  }

  WebElement find(String css) {
    return driver.findElement(By.cssSelector(css));
  }

  void click(String button) {
    driver
        .findElement(By.xpath("(//button|//a)[normalize-space(text()[1])='" + button + "']"))
        .click();
  }

  /** Types into whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** For fields whose keys differ from one locale to another. */
  void setValue(String css, String value) {
    driver.executeScript("arguments[0].value = arguments[1]", find(css), value);
  }

  /** The text of each element that matches now. */
  List<String> texts(String css) {
    Object texts =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", css);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  void awaitTexts(String css, String... expected) {
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(texts(css)).containsExactly(expected));
  }

  void awaitText(String css, String part) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(String.join("\n", texts(css))).contains(part));
  }

  /** Script errors and breaches of the content policy since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("responded with a status of 4"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
