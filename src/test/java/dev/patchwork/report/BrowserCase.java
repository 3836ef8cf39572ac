package dev.patchwork.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The report in real Chromium. Every test also demands a silent console and no request. */
@Timeout(300)
@Tag("slow")
abstract class BrowserCase {
  @TempDir static Path dir;

  static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    browser = Browser.start(dir);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void pageIsQuiet() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.find("#problems").getText()).isEmpty();
    assertThat(browser.requests())
        .isNotEmpty()
        .allMatch(url -> url.matches("file:.*/report\\.html|(data|blob):.*"));
  }

  static Path open(String scenario, String... settings) {
    Path folder = Pages.report(dir, scenario, settings);
    browser.open(folder);
    return folder;
  }
}
