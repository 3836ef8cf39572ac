package dev.patchwork.scenario;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.InputException;
import dev.patchwork.scenario.input.HoconReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scenarios bundled in the jar. */
public final class Examples {
  private static final String FOLDER = "dev/patchwork/scenarios/";
  private static final String EXTENSION = ".conf";
  private static final Pattern INCLUDE = Pattern.compile("(?m)^\\h*include\\h+\"([^\"]+)\"\\h*");

  private static final Pattern MATRIX = Pattern.compile("\\{ file = \"([^\"]+)\" }");

  private Examples() {}

  /** In alphabetical order. */
  public static List<String> names() {
    try {
      return files().stream()
          .filter(file -> file.endsWith(EXTENSION) && !file.contains("/"))
          .map(file -> file.substring(0, file.length() - EXTENSION.length()))
          .sorted()
          .toList();
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot list the bundled scenarios", e);
    }
  }

  public static String description(String name) {
    InputFolder none = new InputFolder.InMemory(Map.of());
    return new HoconReader(new InputProblems())
        .read(name, inlined(name + EXTENSION), none, List.of())
        .get("description")
        .text("");
  }

  /** A scenario's text with its includes and matrices written out, so that it runs anywhere. */
  public static String text(String name) {
    String plain = name.endsWith(EXTENSION) ? name.substring(0, name.lastIndexOf('.')) : name;
    List<String> names = names();
    if (!names.contains(plain)) {
      throw new InputException(NameSuggestions.unknown("example", name, names));
    }
    return inlined(plain + EXTENSION).replace("\"data/", "\"" + InputFolder.BUNDLED);
  }

  private static String inlined(String file) {
    String directory = file.substring(0, file.lastIndexOf('/') + 1);
    String text =
        INCLUDE
            .matcher(read(file))
            .replaceAll(found -> Matcher.quoteReplacement(inlined(directory + found.group(1))));
    return MATRIX
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(rows(directory + found.group(1))));
  }

  /** A bundled matrix, which has names above and beside its values, as a list of rows. */
  private static String rows(String file) {
    return read(file)
        .lines()
        .skip(1)
        .map(line -> "    [" + line.substring(line.indexOf(',') + 1).replace(",", ", ") + "]\n")
        .collect(Collectors.joining("", "= [\n", "  ]"));
  }

  private static String read(String file) {
    try (InputStream in = Examples.class.getResourceAsStream("/" + FOLDER + file)) {
      if (in == null) {
        throw new InputException(file + ": no such bundled scenario");
      }
      return InputFile.tidied(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> files() throws IOException, URISyntaxException {
    URL folder = Examples.class.getResource("/" + FOLDER);
    if (folder == null) {
      return List.of();
    }
    URLConnection connection = folder.openConnection();
    if (connection instanceof JarURLConnection inJar) {
      inJar.setUseCaches(false);
      try (JarFile jar = inJar.getJarFile()) {
        return jar.stream()
            .map(JarEntry::getName)
            .filter(entry -> entry.startsWith(FOLDER))
            .map(entry -> entry.substring(FOLDER.length()))
            .toList();
      }
    }
    try (Stream<Path> files = Files.list(Path.of(folder.toURI()))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
