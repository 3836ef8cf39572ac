package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Layered;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Space;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  private static final String EDGES = "from,to,weight\nÅland,Bø,0.5\nBø,Crête,2\n";

  private static Scenario load(String keys, byte[] edges, String table) {
    Map<String, byte[]> files =
        Map.of("e.csv", edges, "t.csv", table.getBytes(StandardCharsets.UTF_8));
    return Layered.load("s.conf", new ScenarioSource(BASE + keys, files), List.of());
  }

  private static Scenario graph(String edges, String table) {
    String keys = "space.edges = e.csv\n" + (table.isEmpty() ? "" : "space.table = t.csv");
    return load(keys, edges.getBytes(StandardCharsets.UTF_8), table);
  }

  private static Scenario grid(String table) {
    return load("space { size = [2, 3], table = t.csv }, initial.X = 1", new byte[0], table);
  }

  private static List<String> links(Scenario scenario) {
    Space space = scenario.space();
    List<String> links = new ArrayList<>();
    for (int patch = 0; patch < space.patches(); patch++) {
      for (int link = 0; link < space.degree(patch); link++) {
        links.add(
            space.name(patch)
                + ">"
                + space.name(space.neighbour(patch, link))
                + " "
                + space.weight(patch, link));
      }
    }
    return links;
  }

  private static void isClean(Scenario scenario) {
    assertThat(links(scenario))
        .containsExactly("Åland>Bø 0.5", "Bø>Åland 0.5", "Bø>Crête 2.0", "Crête>Bø 2.0");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
  void readsEveryEncodingAndLineEnd(String charset, boolean marked, @TempDir Path folder)
      throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      Function<String, byte[]> saved =
          text ->
              ((marked ? "\uFEFF" : "") + text.replace("\n", end))
                  .getBytes(Charset.forName(charset));
      Files.write(folder.resolve("e.csv"), saved.apply(EDGES));
      Files.write(
          folder.resolve("s.conf"),
          saved.apply(BASE + "# é\ndescription = café\nspace.edges = e.csv"));
      Scenario scenario = ScenarioLoader.load(folder.resolve("s.conf"), List.of());
      isClean(scenario);
      assertThat(scenario.description()).isEqualTo("café");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from;to;weight\nÅland;Bø;0,5\nBø;Crête;2",
        "sep=;\nfrom;to;weight\nÅland;Bø;0,500\nBø;Crête;2,0",
        "from\tto\tweight\nÅland\tBø\t0.5\nBø\tCrête\t2",
        "Ferries, \"2024\n\n From , TO ,Weight,\n,,,\n Åland , Bø ,\"0,5\",\n\nBø,Crête,2,\n\n",
        "\"\",\"weight\",\"to\",\"from\"\n1,5e-1,Bø,Åland\n# a note\n2,2.000,Crête,Bø"
      })
  void readsWhatSpreadsheetsSave(String text) {
    isClean(graph(text, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from;to;weight/a;b;1,250 | e.csv:2: weight: '1,250' is ambiguous
          from;to;weight/a;b;0,5/b;c;1.250 | e.csv:3: weight: '1.250' is ambiguous
          from,to,weight/a,b,0,5 | e.csv:2: '5' is in a column without a name
          from,to,wieght/a,b,1 | did you mean 'weight'?
          title//from,to,weight/a,b,-1 | e.csv:4: weight: must be from 0
          from,to,weight/a,b,NaN | space.incomplete = skip
          from,to,weight/a,,1 | needs both
          from,to/a,b//Source | delete a note
          from,to/"a,b | not closed
          origin,end/a,b | needs a header with the columns from and to
          from,to | names no patch
          """)
  void explainsEdges(String text, String cause) {
    assertThatThrownBy(() -> graph(text.replace('/', '\n'), "")).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          patch,X/6,1 | t.csv:2: patch: must be a whole number from 0 to 5
          row,column,X/0,3,1 | column: must be a whole number from 0 to 2
          patch,X/1,1/1,2 | t.csv:3: patch 1 already has a row
          patch,X/1,0.5 | t.csv:2: X: must be a whole number
          patch,brith/1,1 | did you mean 'birth'?
          patch,X,x/1,1,1 | appears twice
          patch,row,column,X/1,1,1,1 | those of patch 4
          """)
  void explainsTables(String text, String cause) {
    assertThatThrownBy(() -> grid(text.replace('/', '\n'))).hasMessageContaining(cause);
  }

  @Test
  void tableOverridesOnlyTheCellsThatItFills() {
    Scenario scenario = grid("Row;Column;X;Birth\n1;2;7;0,25\n0;1;;3\n");
    assertThat(start(scenario, 5)).containsExactly(7, 0, 0.25);
    assertThat(start(scenario, 1)).containsExactly(1, 0, 3);
    assertThat(start(scenario, 0)).containsExactly(1, 0, 1);
  }

  @Test
  void passesOverRemarksAndSeparateAccents() {
    isClean(graph("from,to,weight,Notes\nÅland,Bø,0.5,ferry\nBø,Cre\u0302te,2,", ""));
  }

  @Test
  void refusesWhatWouldAddAPatchByAccident() {
    assertThatThrownBy(() -> graph(EDGES, "patch,X\nBø,3\nTotal,3"))
        .hasMessageContaining("t.csv:3: unknown patch 'Total'");
    assertThatThrownBy(() -> graph(EDGES + "```", "")).hasMessageContaining("e.csv:4");
    byte[] joined =
        (new String(EDGES.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1)
                + "Crête,D,1")
            .getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> load("space.edges = e.csv", joined, ""))
        .hasMessageContainingAll("e.csv:3", "in another encoding");
    assertThatThrownBy(
            () -> load("space.edges = e.csv", EDGES.getBytes(StandardCharsets.UTF_16LE), ""))
        .hasMessageContaining("save it as UTF-8");
  }

  @Test
  void directedLinksGoOneWay() {
    Scenario scenario =
        load(
            "space { edges = e.csv, directed = true }", EDGES.getBytes(StandardCharsets.UTF_8), "");
    assertThat(links(scenario)).containsExactly("Åland>Bø 0.5", "Bø>Crête 2.0");
  }

  @Test
  void numberedNodesKeepTheirOrder() {
    Scenario scenario = graph("from,to\n10,2\n2,0\n", "patch,X\n1,4\n10,5\n");
    assertThat(((Graph) scenario.space()).names()).containsExactly("0", "1", "2", "10");
    assertThat(links(scenario)).containsExactly("0>2 1.0", "2>10 1.0", "2>0 1.0", "10>2 1.0");
    assertThat(start(scenario, 3)).startsWith(5);
  }

  @Test
  void nodesMayHaveNoEdgeButAreNotMadeByMisspelling() {
    Scenario scenario = graph(EDGES + "D,D\nE,\nF,Bø,0\n", "patch,X\nG,3\n");
    isClean(scenario);
    assertThat(scenario.space().patches()).isEqualTo(7);
    assertThat(ScenarioLoader.warnings(scenario))
        .singleElement()
        .asString()
        .contains("'D' has no link");
    assertThatThrownBy(() -> graph(EDGES, "patch,X\nCrete,3\n"))
        .hasMessageContaining("did you mean 'Crête'?");
  }

  @Test
  void warnsOfRepeatedEdges() {
    assertThat(ScenarioLoader.warnings(graph("from,to\na,b\na,b\n", "")))
        .singleElement()
        .asString()
        .contains("more than once");
  }
}
