package dev.patchwork.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.patchwork.results.RunFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium from the PATH. Nothing is downloaded. */
record Browser(ChromeDriver driver, Path downloads) implements AutoCloseable {

  /** Skips the calling tests if there is no browser, except in CI. */
  static Browser start(Path dir) throws IOException {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      String missing = "The report's browser tests need chromium and chromedriver on the PATH";
      assertThat(System.getenv("CI")).as(missing).isNotEqualTo("true");
      System.err.println(missing + ", so they are skipped.");
      assumeTrue(false, missing);
    }
    ChromeOptions options = new ChromeOptions().setBinary(chromium.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1200,1000",
        "--user-data-dir=" + dir.resolve("profile"));
    Path downloads = Files.createDirectory(dir.resolve("downloads"));
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability("goog:loggingPrefs", logs);
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.orElseThrow()).build();
    return new Browser(new ChromeDriver(service, options), downloads);
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }

  void open(Path folder) {
    driver.get(folder.resolve(RunFolder.REPORT).toUri().toString());
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The value of an expression in the page, awaited if it is a promise. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T> T evaluate(String expression, Object... arguments) {
    return (T) driver.executeScript("return " + expression, arguments);
  }

  double number(String expression) {
    return this.<Number>evaluate(expression).doubleValue();
  }

  List<List<String>> table(String selector) {
    return evaluate(
        "[...document.querySelectorAll(arguments[0] + ' tbody tr')]"
            + ".map(row => [...row.cells].map(cell => cell.textContent))",
        selector);
  }

  /** The points of the series that a figure has drawn under a name, by type; gaps are left out. */
  List<List<Number>> points(String figure, String name, String type, int nth) {
    return evaluate(
        "figures.find(f => f.id === arguments[0]).chart.getOption().series"
            + ".filter(s => (s.name ?? '').trim() === arguments[1] && s.type === arguments[2])"
            + "[arguments[3]].data.map(p => p.value ?? p).filter(p => p.every(Number.isFinite))",
        figure,
        name,
        type,
        nth);
  }

  /** Goes through every entry of every list on the page. */
  void tryEveryChoice() {
    evaluate(
        """
        document.querySelectorAll('select').forEach(select => {
          for (let i = select.length - 1; i >= 0 && select.length > 1; i--) {
            select.selectedIndex = i;
            select.dispatchEvent(new Event('change'));
          }
        })""");
  }

  /** Clicks a figure's download button, and returns the file that the browser saves. */
  byte[] download(String figure, String format) throws IOException, InterruptedException {
    String ending = "-" + figure + "." + format.toLowerCase(Locale.ROOT);
    find("#" + figure + " button[aria-label$=" + format + "]").click();
    while (true) {
      try (Stream<Path> files = Files.list(downloads)) {
        Optional<Path> saved =
            files
                .filter(file -> file.toString().endsWith(ending) && file.toFile().length() > 0)
                .findAny();
        if (saved.isPresent()) {
          byte[] bytes = Files.readAllBytes(saved.get());
          Files.delete(saved.get());
          return bytes;
        }
      }
      Thread.sleep(20);
    }
  }

  /** What the console has been told since the last call. */
  List<String> complaints() {
    return messages(LogType.BROWSER).toList();
  }

  /** The requests that a report has made since the last call, its own loading among them. */
  List<String> requests() {
    return messages(LogType.PERFORMANCE)
        .filter(m -> m.contains("\"Network.requestWillBeSent\"") && m.contains(RunFolder.REPORT))
        .map(m -> m.replaceFirst("(?s).*?\"request\":\\{.*?\"url\":\"([^\"]*)\".*", "$1"))
        .toList();
  }

  private Stream<String> messages(String type) {
    return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
