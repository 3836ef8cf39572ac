package dev.patchwork.scenario.landscape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Links;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms in which landscapes come, and what is said about those that are unclear. */
class LandscapeFilesTest {
  private static final String HEAD =
      "ncols 2|nrows 2|xllcorner 10|yllcorner 20|cellsize 3|NODATA_value -1|";

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          edges = f, directed = true # a b 2|b c 3 # # a>b:2 b>c:3
          edges = f, directed = true # % konect|1 2|2 3 # # 1>2:1 2>3:1
          edges = f, directed = true # 1.000e+01 2.000e+00 5.0e-01 # # 10>2:0.5
          edges = f, directed = true # Source;Target;Type;Weight|a;b;x;0,5 # # a>b:0.5
          edges = f, directed = true # "from" "to" "weight"|"1" "New York" "b" 2 # # New York>b:2
          edges = f, directed = true # Links from here to there|from,to|a,b # # a>b:1
          edges = f, directed = true # a b {'weight': 2, 'kind': 'x'}|b a {'weight': np.float64(3.0)} # # a>b:2 b>a:3
          edges = f, edge-columns { from = 3, to = 1, weight = 4 } # b,x,a,7 # # a>b:7 b>a:7
          edges = f, directed = true, weight = "weight / distance * road" # from,to,weight,distance,road|a,b,6,2,5 # # a>b:15
          edges = f, directed = true, within = 3 # from,to,distance|a,b,3|a,c,4 # # a>b:1
          edges = f, directed = true, incomplete = skip # from,to,weight|a,b,NA|b,a,2 # # b>a:2
          edges = f, table = g, incomplete = skip # from,to|a,b|b,c # patch,x,y|c,0,0|b,1,1|a,NA,0 # c>b:1 b>c:1
          edges = f # <graphml><key id="w" for="edge" attr.name="weight"><default>4</default></key><graph edgedefault="directed"><node id="b"/><node id="a"/><edge source="a" target="b"/><edge source="b" target="a"><data key="w">2</data></edge></graph></graphml> # # b>a:2 a>b:4
          edges = f, weight = distance # <graphml><key id="0" attr.name="x"/><key id="1" attr.name="y"/><graph><node id="a"><data key="0">0</data><data key="1">0</data></node><node id="b"><data key="0">3</data><data key="1">4</data></node><edge source="a" target="b"/></graph></graphml> # # a>b:5 b>a:5
          edges = f # Source,Target,Type,Weight|a,b,Directed,2 # # a>b:2
          edges = f, directed = true # North Farm,b,{'weight': 2.0} # # North Farm>b:2
          edges = f, edge-columns { from = o, to = d }, weight = distance # o,d,distance|a,b,77 # # a>b:77 b>a:77
          matrix = f, table = g # ,101,205|101,0,1|205,3,0 # patch,N|101,1|205,1|400,1 # 101>205:1 205>101:3
          matrix = f # ,X1,X2|2,3,0|1,0,4 # # 2>1:3 1>2:4
          lattice = points, table = f, within = 0.1 # x,y|0,6709.7|0,6709.8 # # 0>1:1 1>0:1
          matrix = f # 9 2|0 9 # # 0>1:2
          matrix = f # ,b,a|a,2,9|b,9,3 # # a>b:2 b>a:3
          matrix = f # "a" "b"|"a" 0 2|"b" 3 0 # # a>b:2 b>a:3
          matrix = f # a,b|0,2|3,0 # # a>b:2 b>a:3
          matrix = f # a,0,2|b,3,0 # # a>b:2 b>a:3
          matrix = f # ,7,5|7,0,2|5,3,0 # # 7>5:2 5>7:3
          matrix = f # NA,2|3,NA # # 0>1:2 1>0:3
          matrix = f, matrix-names = true # 0 1 2|1 0 4|2 5 0 # # 1>2:4 2>1:5
          matrix = f, matrix-holds = distance, weight = "1 / distance" # ,a,b,c|a|b,2|c,Inf,4 # # a>b:0.5 b>a:0.5 b>c:0.25 c>b:0.25
          matrix = f, table = g # "","V1","V2"|"1",0,2|"2",3,0 # patch,N|q,1|p,2 # q>p:2 p>q:3
          matrix = f, table = g, columns { patch = id, K = size }, weight = "weight * K'" # ,a,b|a,0,2|b,3,0 # id,size|b,10|a,100 # b>a:300 a>b:20
          lattice = points, table = f, weight = distance # x,y|0,0|3,4 # # 0>1:5 1>0:5
          lattice = points, table = f, within = 0.1 # x y|0.3 0|0.4 0|0.6 0 # # 0>1:1 1>0:1
          lattice = points, table = f, columns { x = 2, y = 3, patch = 1 }, weight = "x' > x" # a,0,0|b,1,0 # # a>b:1
          lattice = points, table = f, weight = distance, within = 200 # lat,lon|0,179.5|0,-179.5|0,0 # # 0>1:111.2 1>0:111.2
          lattice = points, table = f, weight = distance # latitude,longitude|51.5074,-0.1278|48.8566,2.3522 # # 0>1:343.6 1>0:343.6
          raster = f, weight = "habitat' / distance" # HEAD3 6|-1 9 # # 0>1:2 1>0:1 1>2:3 2>1:2
          raster = f, diagonals = true # HEAD3 -1 nan|9 # # 0>1:1 1>0:1
          """)
  void reads(String keys, String first, String second, String links) {
    assertThat(
            Landscapes.links(
                Landscapes.load("space { " + keys + " }", first.replace("HEAD", HEAD), second)
                    .space()))
        .isEqualTo(links);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          space.edges = f # ori,dest|a,b # space.edge-columns
          space.edges = f # from,to,amount|a,b,2 # space.edge-columns
          space { edges = f, edge-columns { from = 1, to = 2 } } # from,to|a,b # without a header
          space.edges = f # <graphml><graph><edge source="a" target="b"/></graph></graphml> # which is no node
          space.edges = f # <!DOCTYPE graphml [<!ENTITY e "a">]><graphml><graph><node id="&e;"/></graph></graphml> # not well-formed
          space { edges = f, weight = distance } # from,to|a,b # matrix-holds = distance
          space.edges = f # 0,1,2|a,b,0.5 # space.edge-columns
          space.matrix = f # ,1,2|2,0,1|3,1,0 # must name the same patches
          space { matrix = f, matrix-holds = distance } # 3|4 5|6 7 8 # needs its diagonal
          space { size = [3], boundary = absorbing, weight = "x' > x" } # # beyond an absorbing edge
          space.matrix = f # 0,1,2|3,0,4 # must be square
          space.matrix = f # ,a,c|a,0,1|b,1,0 # must name the same patches
          space.matrix = f # NA,0.5,2|0.25,0,2|1,3,0 # set space.matrix-names = false
          space.matrix = f # 0,1,2|3,0|4,5,0 # f:2: cell 3: has no value
          space.matrix = f # ,3,7|3,,2|7,2, # space.matrix-names
          space { lattice = points, table = f } # x,y,lat,lon|1,2,3,4 # choose one in space.columns
          space { lattice = points, table = f } # x,y|1,2|NA,4 # f:3: the column x is NA
          space { lattice = points, table = f } # patch,x,y|a,1,2|Total,1,2 # row of sums
          space { lattice = points, table = f } # lat,lon|120,4 # is no latitude
          space { lattice = points, table = f } # patch,x,y|a,1,2|a,3,4 # f:3: patch a already has a row
          space { lattice = points, table = f, columns.area = AREAS } # x,y,AREA|1,2,3 # space.columns
          space { lattice = points, table = f, weight = "1 / distance" } # x,y|1,2|1,2 # on the link from 0 to 1, whose distance is 0
          space { lattice = points, table = f, weight = N } # x,y|1,2 # cannot depend on the count
          space { lattice = points, table = f, boundary = absorbing } # x,y|1,2 # no edge to cross
          space { size = [2], weight = w }, parameters.w = 1, interventions = [{ at = 1, set.w = 2 }] # # changes in the run
          space { size = [2], table = f, columns { patch = id, K = k } } # id,k|0,5 # has no row for patch 1
          space.edges = f, patches = [{ where = "name == 'Sky'", initial.N = 1 }] # from,to|Skye,Rum # did you mean 'Skye'
          space.edges = f, patches = [{ where = "x > 0", initial.N = 1 }] # from,to|Skye,Rum # unknown name 'x'
          space.size = [2], initial.N = "N'" # # cannot depend on the count
          space.raster = f # HEAD1 2|3 # has 3 values, and not 2 rows of 2; line 8 has 1
          space.raster = f # north: 5|1 2 # f:1: is no GeoTIFF, and an ESRI ASCII grid starts with
          space { size = [3], table = f } # replicate,time,patch,row,column,N|0,1,0,0,0,5 # another space
          """)
  void refuses(String lines, String file, String message) {
    assertThatThrownBy(() -> Landscapes.load(lines, String.valueOf(file).replace("HEAD", HEAD)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          edges = f # from,to,distance|a,b,2 # the distances are not read
          size = [2], table = f # patch,N|0,|1, # the column N is empty
          edges = f, weight = 2 # from,to,weight|a,b,2 # replaces the file's weights
          matrix = f # 0 5 2 9|5 0 3 4|2 3 0 7|9 4 7 0 # looks like distances
          lattice = points, table = f, incomplete = skip # x,y|1,2|,3|4,NA|2,2 # 2 rows are left out
          lattice = points, table = f, columns { x = lon, y = lat } # lon,lat|1,2|2,2 # distances are in degrees
          """)
  void warns(String keys, String file, String warning) {
    assertThat(
            ScenarioLoader.warnings(
                Landscapes.load("space { " + keys + " }", file.replace("HEAD", HEAD))))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void coordinatesFillNoSpeciesAndPickPatches() {
    Scenario scenario =
        Landscapes.load(
            """
        species = [N, X, Y], indices.i = [a, b], space { lattice = points, table = f }
        patches = [{ where = "name == 'Rum''s' || x > 8", initial.Y = y }]
        """,
            "name,X,Y|Skye,5,6|Rum's,7,8|Eigg,9,10");
    PointModel model = scenario.at(0);
    double[] states = new double[9];
    IntStream.range(0, 3).forEach(patch -> model.initialise(patch, states, 3 * patch));
    assertThat(states).containsExactly(3, 0, 0, 3, 0, 8, 3, 0, 10);
  }

  @Test
  void aRasterHasItsFirstRowAtTheTop() {
    Space space = Landscapes.load("space.raster = f", HEAD + "-1 1|1 1").space();
    assertThat(List.of(space.x(0), space.y(0), space.x(1), space.y(1)))
        .containsExactly(14.5, 24.5, 11.5, 21.5);
    assertThat(List.of(space.row(1), space.column(1))).containsExactly(1, 0);
  }

  @Test
  void theIndexFindsWhatComparingAllPairsDoes() {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      boolean globe = round % 2 == 0;
      double scale = Math.pow(10, -random.nextInt(4));
      Coordinates map =
          new Coordinates(
              random.doubles(80, -180 * scale, 180 * scale).toArray(),
              random.doubles(80, 90 - 180 * scale, 90).toArray(),
              globe);
      double within = map.distance(0, 1) * random.nextInt(3) / 2;
      Links links = PointLinks.of(map, within, ConfigNode.ofText("", null, ""));
      for (int a = 0; a < 80; a++) {
        int from = a;
        assertThat(Arrays.copyOfRange(links.targets(), links.first()[a], links.first()[a + 1]))
            .containsExactly(
                IntStream.range(0, 80)
                    .filter(b -> b != from && map.distance(from, b) <= within)
                    .toArray());
      }
    }
  }

  @Test
  void allPairsOfTooManyAreRefused() {
    String table =
        IntStream.range(0, 30_000)
            .mapToObj(i -> i + ",0")
            .collect(Collectors.joining("|", "x,y|", ""));
    assertThatThrownBy(() -> Landscapes.load("space { lattice = points, table = f }", table))
        .hasMessageContainingAll("17 GiB", "space.within");
  }

  @Test
  void damagedFilesAreReadOrRefused() {
    Random random = new Random(2);
    String[][] samples = {
      {"raster = f", HEAD + "1 2|3 4"},
      {"matrix = f", ",a,b|a,0,1|b,2,0"},
      {"matrix = f", "0 1 2|1 0 3|2 3 0"},
      {"edges = f", "a b {'weight': 2}|b c {}"},
      {"edges = f", "1 2 3|2 3 4"},
      {
        "edges = f", "<graphml><graph><node id='a'/><edge source='a' target='a'/></graph></graphml>"
      },
      {"lattice = points, table = f", "patch,x,y|a,1,2|b,3,4"}
    };
    int read = 0;
    for (int round = 0; round < 1400; round++) {
      String[] sample = samples[round % samples.length];
      StringBuilder text = new StringBuilder(sample[1]);
      for (int edits = random.nextInt(1, 4); edits > 0 && !text.isEmpty(); edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(4),
            List.of("", ",", " ", "|", "\"", "NA", "-", "0", "\t").get(random.nextInt(9)));
      }
      try {
        read +=
            Landscapes.load("space { " + sample[0] + " }", text.toString()).space().patches() > 0
                ? 1
                : 0;
      } catch (InputException e) {
        assertThat(e.getMessage()).containsPattern("(f|s\\.conf):\\d");
      } catch (RuntimeException e) {
        throw new AssertionError(text.toString(), e);
      }
    }
    assertThat(read).isBetween(100, 1300);
  }
}
