package dev.patchwork.scenario.landscape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.ScenarioLoader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a file says of itself is followed or refused, and so is what fits two readings. */
class DeclarationsTest {
  private static final String HEAD = "ncols 3|nrows 1|cellsize 1|NODATA_value ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      edges = f ~ % asym positive|% 2 3 3|1 2 5|2 3 1 ~ 1>2:5 2>3:1
      edges = f ~ % sym unweighted|1 2 ~ 1>2:1 2>1:1
      edges = f ~ `# Directed graph: a.txt|# FromNodeId ToNodeId|1 2` ~ 1>2:1
      edges = f, directed = false ~ `# Directed graph|1 2|2 1` ~ 1>2:1 2>1:1
      edges = f ~ from,to,weight|a,b,2|b,c,1|b,a,2 ~ a>b:2 b>a:2 b>c:1 c>b:1
      edges = f ~ from,to|a,b|b,a|a,b ~ a>b:1 a>b:1 a>b:1 b>a:1 b>a:1 b>a:1
      edges = f ~ Source,Target,Type,Id|A,B,Directed,7|B,C,Undirected,8 ~ A>B:1 B>C:1 C>B:1
      edges = f, edge-columns { from = 2, to = 3 } ~ 20 501 502|40 502 503 ~ 501>502:1 502>501:1 502>503:1 503>502:1
      edges = f, edge-columns.weight = weight ~ time,from,to,weight|0,a,b,2 ~ a>b:2 b>a:2
      edges = f, incomplete = skip, missing = [9999, "-"] ~ from,to,weight|9999,b,2|b,c,9999|c,d,- ~ 9999>b:2 b>9999:2
      edges = f ~ <graphml><graph edgedefault="directed"><node id="A"/><node id="B"/><node id="C"/><edge source="A" target="B"/><edge source="B" target="C" directed="false"/></graph></graphml> ~ A>B:1 B>C:1 C>B:1
      edges = f ~ <graphml><key id="w" attr.name="weight"/><graph edgedefault="directed"><node id="A"/><node id="B"/><edge source="A" target="B"><data key="w">2</data></edge><data key="w">99</data></graph></graphml> ~ A>B:2
      edges = f ~ <graphml><key id="d" attr.name="age "/><graph><node id="A"><data key="d">3</data></node><node id="B"/><edge source="A" target="B"/></graph></graphml> ~ A>B:1 B>A:1
      edges = f, weight = distance ~ graph [ directed 1 crs "epsg:4326" node [ id 1 x 10 y 60 ] node [ id 2 x 10.1 y 60 ] edge [ source 1 target 2 ] ] ~ 1>2:5.56
      edges = f, weight = distance ~ graph [ directed 1 crs "+proj=utm +datum=WGS84" node [ id 1 x 10 y 60 ] node [ id 2 x 13 y 64 ] edge [ source 1 target 2 ] ] ~ 1>2:5
      edges = f ~ Creator "x [y]"|graph|[|edge [ source 2 target 1 value 3 directed 1 ] node [id 1 label "a]" graphics [ x 1 ]] node [ id 2 label "&#246;" ]|] ~ ö>a]:3
      edges = f ~ *Network x|% c|*Vertices 3|1 "a b"|2 c|3 d|*Arcs :1 "r"|1 2 2 c Blue|*Edgeslist|3 1 2 ~ a b>c:2 a b>d:1 c>d:1 d>a b:1 d>c:1
      edges = f, directed = true ~ %%MatrixMarket matrix coordinate real symmetric|2 2 1|2 1 3 ~ 1>2:3 2>1:3
      edges = f ~ *vertices 2|*matrix|0 2|3 0 ~ 1>2:2 2>1:3
      edges = f ~ %%MatrixMarket matrix coordinate pattern symmetric|% c|3 3 1|3 1 ~ 1>3:1 3>1:1
      raster = f ~ HEAD-99.9|1 2 -99.90000152587890625 ~ 0>1:1 1>0:1
      raster = f ~ HEAD-2147483647|1 2 -2147483648 ~ 0>1:1 1>0:1
      raster = f ~ HEAD1e20|1 2 1.0000000200408773e+20 ~ 0>1:1 1>0:1
      raster = f ~ HEAD-inf|1 2 -inf ~ 0>1:1 1>0:1
      raster = f, missing = [-32768] ~ HEAD-1|1 2 -32768 ~ 0>1:1 1>0:1
      raster = f, missing = [] ~ HEAD-1|-1 2 -32768 ~ 0>1:1 1>0:1
      """)
  void isFollowed(String keys, String file, String links) {
    assertThat(
            Landscapes.links(
                Landscapes.load("space { " + keys + " }", file.replace("HEAD", HEAD)).space()))
        .isEqualTo(links);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      space.edges = f ~ from,to,weight|a,b,2|b,a,3 ~ f:3: is the link of line 2 the other way
      space.edges = f ~ time,from,to,weight|0,A,B,1 ~ has the column 'time'
      space.edges = f ~ from,to,weight,species|A,B,1,N ~ has the column 'species'
      space.edges = f ~ 20 501 502|40 501 502|40 502 503|60 503 501 ~ { from = 2, to = 3 }
      space.edges = f ~ "1" 1 2|"2" 2 3|"3" 3 1 ~ { from = 2, to = 3 }
      space.edges = f ~ 1 2 1082040961|3 4 1082155839 ~ { from = 1, to = 2 }
      space.edges = f ~ *Vertices 2|*Arcs|1 2 1 [3-4] ~ f:3: has times in brackets
      space.edges = f ~ *Vertices 2|*Arcs|1 3 ~ f:3: expected a vertex's number from 1 to 2
      space.edges = f ~ *Vertices 99999999999|*Arcs ~ more than the limit
      space.edges = f ~ graph [|node [ id 1 ]|edge [ source 1 target 2 ]|] ~ f:3: the edge ends at '2'
      space.edges = f ~ graph [|node [ id 1 ] ~ ends too soon
      space.edges = f ~ %%MatrixMarket matrix coordinate real general|2 2 2|1 2 1 ~ promises 2
      space.edges = f ~ %%MatrixMarket matrix coordinate real general|2 3 1|1 2 1 ~ square
      space.edges = f ~ %%MatrixMarket matrix coordinate complex general|2 2 1|1 2 1 1 ~ real, integer or pattern
      space { lattice = points, table = f } ~ name,x,y,N|a,0,0,1|Total,0,1,1 ~ f:3: 'Total' seems to be a row of sums
      space.matrix = f ~ ,a,b,Total|a,0,1,1|b,2,0,2|Total,2,1,3 ~ row of sums
      space { lattice = points, table = f } ~ x,y|0,0|-9999,1 ~ space.missing = [-9999]
      space { lattice = points, table = f, missing = -9999 } ~ x,y|0,0|-9999,1 ~ space.incomplete
      space.matrix = f ~ from,A,B,All|A,0,1,1|B,2,0,2|All,2,1,3 ~ row of sums
      space.matrix = f ~ ,,,|1.5,,,|2.5,4.5,,|3.5,5.5,6.5, ~ needs its diagonal
      space.matrix = f ~ %%MatrixMarket matrix array real general|1 1|0 ~ goes in space.edges
      space { edges = f, weight = "exp(slope)" } ~ from,to,slope|a,b,1|b,c,-9999 ~ slope: -9999 looks like a code
      indices.i = [1, 2, 3], parameters { "n[i]" { file = f } } ~ 1|-9999|2 ~ looks like a code
      indices.i = [1, 2, 3], parameters { "n[i]" { file = f } } ~ a,1|b,2|Total,3 ~ row of sums
      parameters.a = 1, design = f ~ a|1|-9999 ~ a design needs every cell
      series.v { file = f, column = a, columns.value = b } ~ time,a,b|0,1,2 ~ keep one of them
      space.raster = f ~ HEAD-1|1 2 -9999 ~ space.missing = [-9999]
      space.raster = f ~ HEAD-1|1 2 inf ~ infinite
      space.size = [2], transfers = f ~ time,from,to,count ~ f:1: has no rows
      indices.i = [1, 2, 3], parameters { "n[i]" { file = f } } ~ 0-4,1|10-14,3|5-9,2 ~ not in rising order
      """)
  void isRefused(String keys, String file, String cause) {
    assertThatThrownBy(() -> Landscapes.load(keys, file.replace("HEAD", HEAD)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
      [0, 5, 10] ~ 0-4,1|10-14,3|5-9,2
      [0, 5, 10] ~ age;n|10+;3|0 to 4;1|[5,10);2
      [0, 1, 2] ~ 0.0000,1.0000|1.0000,2.0000|2.0000,3.0000
      """)
  void labelsFindTheirValues(String index, String file) {
    Scenario scenario =
        Landscapes.load("indices.i = " + index + ", parameters { \"n[i]\" { file = f } }", file);
    assertThat(scenario.at(0).parameters()).containsExactly(1, 2, 3);
  }

  @Test
  void xmlHasNoLimitOnEscapes() {
    String file =
        "<graphml><graph><node id='A'><data key='notes'>"
            + "&amp;".repeat(100_001)
            + "</data></node></graph></graphml>";
    assertThat(Landscapes.load("space.edges = f", file).space().names()).containsExactly("A");
  }

  @Test
  void aLawOfTheWrongLevelIsRefused() {
    String model =
        """
        <sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"><model><listOfReactions><reaction id="r">
        <kineticLaw><listOfParameters><parameter id="k" value="7"/></listOfParameters></kineticLaw></reaction></listOfReactions></model></sbml>
        """;
    assertThatThrownBy(
            () ->
                ScenarioLoader.load(
                    "s",
                    new ScenarioSource(
                        "sbml = f", Map.of("f", model.getBytes(StandardCharsets.UTF_8))),
                    List.of()))
        .hasMessageContainingAll("f:2", "listOfLocalParameters");
  }

  @Test
  void aNameIsFoundWithItsAccentApart() throws IOException {
    try (FileSystem disk = Jimfs.newFileSystem(Configuration.unix())) {
      Files.writeString(disk.getPath("/e\u0301.csv"), "from,to\na,b");
      Path scenario =
          Files.writeString(
              disk.getPath("/s.conf"), Landscapes.MODEL + "space.edges = \"e\u0301.csv\"");
      assertThat(ScenarioLoader.load(scenario, List.of()).space().patches()).isEqualTo(2);
    }
  }
}
