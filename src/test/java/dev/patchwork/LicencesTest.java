package dev.patchwork;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Holds the index of licences against Maven's list of the libraries that go into the jar. */
@EnabledIfSystemProperty(
    named = "bundled.libraries",
    matches = ".+",
    disabledReason = "a quick build does not list the libraries")
class LicencesTest {
  private static final Path FOLDER = Path.of("src/main/resources/META-INF/third-party");
  private static final Path INDEX = FOLDER.resolve("INDEX.md");
  private static final Pattern ROW =
      Pattern.compile("\\| (\\S+:\\S+) \\| (\\S+) \\| [^|]+ \\| ([^|]+) \\|");

  /** group:artifact:type[:classifier]:version:scope:file */
  private static final Pattern LISTED =
      Pattern.compile("([^\\s:]+:[^:]+):(?:[^:]+:){1,2}([^:]+):(?:compile|runtime):(.+\\.jar)");

  private static final Pattern LEGAL = Pattern.compile("(?i)(licen[cs]e|notice|copying)[^/]*$");

  @Test
  void theIndexNamesExactlyTheBundledLibraries() throws IOException {
    assertThat(index().keySet())
        .as("the rows of %s (see docs/contributing.md)", INDEX)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(bundled().keySet());
  }

  @Test
  void theFolderHoldsExactlyTheTextsOfTheIndex() throws IOException {
    Set<Path> named = new HashSet<>(Set.of(INDEX));
    index().values().forEach(named::addAll);
    try (Stream<Path> files = Files.walk(FOLDER)) {
      assertThat(files.filter(file -> file.toFile().isFile() && file.toFile().length() > 0))
          .containsExactlyInAnyOrderElementsOf(named);
    }
  }

  @Test
  void everyLicenceAndNoticeInALibrarysJarIsKept() throws IOException {
    Map<String, List<Path>> index = index();
    List<String> missing = new ArrayList<>();
    for (Map.Entry<String, String> library : bundled().entrySet()) {
      Set<String> kept = new HashSet<>();
      for (Path text : index.getOrDefault(library.getKey(), List.of())) {
        kept.add(words(Files.readAllBytes(text)));
      }
      try (ZipFile jar = new ZipFile(library.getValue())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          if (LEGAL.matcher(entry.getName()).find()
              && !entry.getName().endsWith(".class")
              && !kept.contains(words(jar.getInputStream(entry).readAllBytes()))) {
            missing.add(entry + " of " + library.getValue());
          }
        }
      }
    }
    assertThat(missing).as("texts to copy into %s", FOLDER).isEmpty();
  }

  /** The texts of each group:artifact:version. */
  private static Map<String, List<Path>> index() throws IOException {
    Map<String, List<Path>> texts = new HashMap<>();
    for (String line : Files.readAllLines(INDEX)) {
      Matcher row = ROW.matcher(line);
      if (row.matches()) {
        texts.put(
            row.group(1) + ":" + row.group(2),
            Stream.of(row.group(3).split(" ")).map(FOLDER::resolve).toList());
      }
    }
    return texts;
  }

  /** The jar of each group:artifact:version. */
  private static Map<String, String> bundled() throws IOException {
    Map<String, String> jars = new HashMap<>();
    for (String line : Files.readAllLines(Path.of(System.getProperty("bundled.libraries")))) {
      if (line.contains(".jar")) {
        Matcher library = LISTED.matcher(line);
        assertThat(library.find()).as(line).isTrue();
        jars.put(library.group(1) + ":" + library.group(2), library.group(3));
      }
    }
    return jars;
  }

  private static String words(byte[] text) {
    return new String(text, ISO_8859_1).strip().replaceAll("\\s+", " ");
  }
}
