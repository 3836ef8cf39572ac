package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Layered;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.space.Graph;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which node a cell or a number means. In the files' texts, a colon ends a line. */
class NodeNamesTest {
  private static final String NAMED = "from,to:Cc,Aa:Aa,Bb";
  private static final String FARMS = "from,to:1,2:2,3";

  private static Scenario load(String edges, String table, String keys) {
    String text = BASE + "space.edges = e.csv" + (table.isEmpty() ? "" : ", space.table = t.csv");
    Map<String, byte[]> files = Map.of("e.csv", bytes(edges), "t.csv", bytes(table));
    return Layered.load("s.conf", new ScenarioSource(text + "\n" + keys, files), List.of());
  }

  private static Scenario load(String edges, String table) {
    return load(edges, table, "");
  }

  private static byte[] bytes(String text) {
    return text.replace(':', '\n').getBytes(StandardCharsets.UTF_8);
  }

  private static String names(Scenario scenario) {
    return String.join(" ", ((Graph) scenario.space()).names());
  }

  private static void warns(Scenario scenario, String warning) {
    if (warning.isEmpty()) {
      assertThat(ScenarioLoader.warnings(scenario)).isEmpty();
    } else {
      assertThat(ScenarioLoader.warnings(scenario)).anyMatch(one -> one.contains(warning));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to:1,2.0:2,3.0 | 1 2 3 | ``
          from;to:3,0;2,00:2;1 | 1 2 3 | ``
          from,to:1e+05,7:100000,8 | 7 8 100000 | ``
          from,to:2.0,1.0 | 2.0 1.0 | ``
          from,to:1,2:２,3 | 1 2 3 | equal numbers
          from,to:007,008 | 007 008 | ``
          from,to:007,8:7,9 | 007 8 9 | e.csv:3: '007' and '7' are equal numbers
          from,to:1.1,1.2:1.10,1.3 | 1.1 1.2 1.3 | '1.1' and '1.10' are equal numbers
          from,to:"1,0","1,1":"1,0",1 | 1,0 1,1 1 | ``
          from,to:9007199254740993,9007199254740992 | 9007199254740992 9007199254740993 | ``
          from,to:9007199254740993,1:2,9007199254740992.0 | 9007199254740993 1 2 9007199254740992.0 | lost digits
          from,to:1.23457E+11,a | 1.23457E+11 a | lost digits
          "from","to":"Aa","Bb":"Cc",NA:"D d",NA | Aa Bb Cc D d | e.csv:3: this row links 'Cc' to nothing
          from,to,weight:a,b,1:c,NaN,NaN:d,#N/A, | a b c d | a bare NaN is a missing value
          from,to:"NA",EU:"a"",b", "NA":K,Nan | NA EU a",b K Nan | ``
          to,from:NA,"NA":"NA",EU | NA EU | links 'NA' to nothing
          from,to:"a","nan" | a nan | 'nan' is taken as a node's name
          from,to,weight:a,b,2:b,c, | a b c | e.csv:3: an empty weight is taken as 1
          """)
  void readsNodes(String edges, String names, String warning) {
    Scenario scenario = load(edges, "");
    assertThat(names(scenario)).isEqualTo(names);
    warns(scenario, warning);
  }

  @Test
  void missingTargetsLinkNothing() {
    Scenario scenario = load("from,to:Aa,Bb:Cc,NA:Dd,NA", "");
    assertThat(scenario.space().degree(2)).isZero();
    assertThat(scenario.space().degree(3)).isZero();
  }

  @Test
  void aRingIsTheSameInAnySpelling() {
    Random random = new Random(1);
    List<String> forms = List.of("%d", "%d.0", "%d.00", "\"%d\"", "%de0", "+%d", "00%d");
    for (int trial = 0; trial < 30; trial++) {
      long first = random.nextLong(1L << (1 + 2 * trial));
      StringBuilder edges = new StringBuilder("from,to");
      StringBuilder table = new StringBuilder("patch,X");
      for (int i = 0; i < 5; i++) {
        edges.append(':').append(forms.get(random.nextInt(7)).formatted(first + i));
        edges.append(',').append(forms.get(random.nextInt(7)).formatted(first + (i + 1) % 5));
        table.append(':').append(forms.get(random.nextInt(7)).formatted(first + i) + "," + i);
      }
      Scenario scenario = load(edges.toString(), table.toString());
      assertThat(scenario.space().patches()).as("%s", edges).isEqualTo(5);
      for (int patch = 0; patch < 5; patch++) {
        assertThat(scenario.space().degree(patch)).isEqualTo(2);
        double step =
            start(scenario, patch)[0] - start(scenario, scenario.space().neighbour(patch, 0))[0];
        assertThat(Math.abs(step)).isIn(1.0, 4.0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to:1,2:2,3 | patch,X:2.0,9 | 2 | ``
          from,to:3.0,1.0:1.0,2.0 | patch,X:1,9 | 1 | ``
          from,to:1.0,2.0 | patch,X:0.0,9 | 0.0 | has no link
          from,to:01001,01003 | patch,X:1003,9 | 01003 | equal numbers
          from,to:1,2:2,3 | patch,name,X:2,Hill farm,9 | 2 | ``
          from,to:Cc,Aa:Aa,Bb | patch,name,X:1,Aa,9 | Aa | ``
          from,to:Cc,Aa:Aa,Bb | patch,X:0,9 | Cc | t.csv:2: patch 0 is taken as the node 'Cc'
          from,to:Cc,Aa:Aa,Bb | patch,X:1.0,9 | Aa | patch 1 is taken as the node 'Aa'
          from,to:1,2:2,3 | row,column,X:0,1,9 | 2 | patch 1 is taken as the node '2'
          from,to:"NA",EU | patch,X:"NA",9 | NA | ``
          from,to | patch,X:a,9 | a | e.csv:1: has no rows
          """)
  void aRowFillsItsNode(String edges, String table, String node, String warning) {
    Scenario scenario = load(edges, table);
    int patch = ((Graph) scenario.space()).names().indexOf(node);
    assertThat(start(scenario, patch)[0]).isEqualTo(9);
    warns(scenario, warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to:Cc,Aa | patch,name,X:0,Aa,9 | t.csv:2: its number picks the node 'Cc', but its name is the node 'Aa'
          from,to:Cc,Aa | patch,Label,X:0,Aa,9 | its label is the node 'Aa'
          from,to:1,2:2,3 | patch,name,X:1,2,9 | its number picks the node '1'
          from,to:1,2 | patch,X:1,9:1.0,8 | already has a row
          from,to:a,b | patch,X:NA,9 | t.csv:2: patch: is missing
          from,to:NA,b | `` | e.csv:2: an edge needs both from and to; a bare NA
          from,to,weight:a,NA,2 | `` | needs both
          """)
  void refusesNamesThatAreMissingOrDisagree(String edges, String table, String cause) {
    assertThatThrownBy(() -> load(edges, table)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          patches = [{ where = "patch < 2", initial.X = 5 }] | s.conf:6: patches[0].where: patches count from 0
          output.events = [1] | output.events[0]: patches count from 0
          patches = [{ where = "patch == 0", initial.X = 5 }] | ``
          """)
  void warnsWhereANumberIsAlsoAnotherNodesName(String keys, String warning) {
    warns(load(FARMS, "", keys), warning);
    warns(load("from,to:0,1:1,2:2,3", "", keys), "");
    warns(load(NAMED, "", keys), "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          interventions = [{ at = 1, where = "patch == 1", set.X = 5 }] | patch 1 is the node named 2, and the node named 1 is patch 0
          interventions = [{ at = 1, keep.X = "2 != patch" }] | patch 2 is the node named 3
          initial.X = "if(column == 3, 1, 0)" | the node named 3 is patch 2
          observables.one = "total(X * (patch == 1))" | name == '1'
          """)
  void refusesAComparisonWithAnotherNodesName(String keys, String cause) {
    assertThatThrownBy(() -> load(FARMS, "", keys)).hasMessageContaining(cause);
    warns(load("from,to:0,1:1,2:2,3", "", keys), "");
    warns(load(NAMED, "", keys), "");
  }

  @Test
  void explainsARecordedNodeThatIsNoPatch() {
    assertThatThrownBy(() -> load(FARMS, "", "output.events = [3]"))
        .hasMessageContaining("the node named 3 is patch 2");
  }
}
