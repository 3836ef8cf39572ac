package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The SBML semantic test suite under ode: each case is right or refused with its cause. */
class SbmlSemanticTest {
  private static final int FEWEST_RIGHT = 573;
  private static final String RIGHT = "right";

  /** What a refusal may name. The suite's models are all valid, so nothing else is a cause. */
  private static final Pattern CAUSE =
      Pattern.compile(
          "<\\w+> in <\\w+> is not supported|<fbc:|the attribute \\w+|the symbol \\w+"
              + "|the SBML package|has no model with species|rules give every species"
              + "|fast reactions|stoichiometry|must be a finite number"
              + "|factorial|<math> is missing|both a concentration and its compartment");

  @Test
  @Timeout(300)
  void eachCaseIsRightOrRefused() throws IOException {
    String suite = System.getProperty("sbml.semantic", "");
    assumeTrue(
        !suite.isEmpty() || "true".equals(System.getenv("CI")),
        "-Dsbml.semantic does not name the folder with the suite's cases");
    assertThat(suite).as("-Dsbml.semantic").isNotEmpty();
    List<Path> models;
    try (Stream<Path> files = Files.walk(Path.of(suite), 3)) {
      models =
          files.filter(file -> name(file).matches("\\d+-sbml-l\\dv\\d\\.xml")).sorted().toList();
    }
    Map<String, Integer> counts = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    for (Path model : models) {
      try {
        counts.merge(verdict(model), 1, Integer::sum);
      } catch (AssertionError | RuntimeException e) {
        faults.add(name(model) + ": " + e);
      }
    }
    System.out.println("SBML semantic cases: " + counts);
    assertThat(faults).isEmpty();
    assertThat(counts.getOrDefault(RIGHT, 0)).isGreaterThanOrEqualTo(FEWEST_RIGHT);
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** Right, or the cause of its refusal. */
  private static String verdict(Path model) throws IOException {
    String number = name(model).substring(0, name(model).indexOf('-'));
    Properties settings = new Properties();
    try (Reader reader = Files.newBufferedReader(model.resolveSibling(number + "-settings.txt"))) {
      settings.load(reader);
    }
    List<List<String>> truth =
        Files.readAllLines(model.resolveSibling(number + "-results.csv")).stream()
            .filter(line -> !line.isBlank())
            .map(SbmlSemanticTest::cells)
            .toList();
    double[] times = truth.stream().skip(1).mapToDouble(row -> value(row.get(0))).toArray();
    try {
      double until = times.length == 0 ? 1 : times[times.length - 1];
      Scenario scenario =
          ScenarioLoader.load(model, List.of("run.method=ode", "run.until=" + until));
      compare(Files.readString(model), settings, truth, new SbmlCourse(scenario, times).rows);
      return RIGHT;
    } catch (InputException | RunFailure e) {
      Matcher cause = CAUSE.matcher(String.valueOf(e.getMessage()));
      if (!cause.find()) {
        throw e;
      }
      return cause.group();
    }
  }

  private static void compare(
      String xml, Properties settings, List<List<String>> truth, List<Map<String, Double>> ours) {
    assertThat(ours).hasSize(truth.size() - 1).isNotEmpty();
    double absolute = value(settings.getProperty("absolute"));
    double relative = value(settings.getProperty("relative"));
    List<String> concentrations = cells(settings.getProperty("concentration"));
    for (int column = 1; column < truth.get(0).size(); column++) {
      String id = truth.get(0).get(column);
      String compartment = concentrations.contains(id) ? attribute(xml, id, "compartment") : "";
      for (int row = 0; row < ours.size(); row++) {
        Map<String, Double> values = ours.get(row);
        double found = Objects.requireNonNull(values.get(id), id);
        found /= compartment.isEmpty() ? 1 : Objects.requireNonNull(values.get(compartment));
        double expected = value(truth.get(row + 1).get(column));
        if (Double.compare(found, expected) != 0
            && !(Math.abs(found - expected) <= absolute + relative * Math.abs(expected))) {
          throw new AssertionError(id + " in row " + row + " is " + found + ", not " + expected);
        }
      }
    }
  }

  /** An attribute of the element with an id, or an empty text. */
  private static String attribute(String xml, String id, String name) {
    Matcher found =
        Pattern.compile("<\\w+(?=[^>]*\\sid=\"" + id + "\")[^>]*\\s" + name + "=\"([^\"]*)\"")
            .matcher(xml);
    return found.find() ? found.group(1) : "";
  }

  private static List<String> cells(String line) {
    return Stream.of(line.split(",", -1)).map(String::strip).toList();
  }

  private static double value(String text) {
    return Double.parseDouble(text.replaceAll("(?i)inf$", "Infinity").replaceAll("(?i)nan", "NaN"));
  }
}
