package dev.patchwork.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Space;
import dev.patchwork.model.time.Series;
import dev.patchwork.scenario.ScenarioLoader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads what GDAL, openpyxl, NetworkX, igraph, SciPy and R write. */
class RealWritersTest {
  private static final String MODEL =
      """
      species = [N], movement = 0.3, run { until = 3, every = 1, seed = 1 }, output.patches-every = 3
      reactions = [{ equation = "N -> 2 N", rate = 1 }, { equation = "N -> 0", propensity = "N * N / 5" }]
      """;
  private static final String MAP =
      "initial.N = \"round(habitat / 20)\", observables.place = \"total(x * y * habitat)\", space.weight = \"30 / distance\", space.raster = ";
  private static final String SERIES =
      "time-unit = days, initial.N = 9, observables.seen = rain, series.rain.file = ";

  @TempDir static Path dir;

  @BeforeAll
  static void write() throws IOException, InterruptedException {
    Path log = dir.resolve("log");
    ProcessBuilder writers =
        new ProcessBuilder(
            "sh",
            "-c",
            "/usr/bin/python3 \"$0/write.py\" && Rscript \"$0/write.R\"",
            Path.of("src/test/writers").toAbsolutePath().toString());
    writers.environment().put("LC_ALL", "C.UTF-8");
    boolean written =
        writers
                .directory(dir.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor()
            == 0;
    assumeTrue(written || "true".equals(System.getenv("CI")), Cli.read(log));
    assertThat(written).as(Cli.read(log)).isTrue();
  }

  private static Scenario load(String keys) {
    return ScenarioLoader.loadText("s", MODEL + keys, dir, List.of());
  }

  private static String tables(String keys) {
    Path run = Cli.simulate(dir, MODEL + keys);
    return Cli.read(run.resolve("totals.csv")) + Cli.read(run.resolve("patches.csv"));
  }

  private static List<String> files(String pattern) {
    return Stream.of(dir.toFile().list()).filter(name -> name.matches(pattern)).sorted().toList();
  }

  @ParameterizedTest
  @CsvSource({"one-way, true", "two-way, false"})
  void oneNetworkGivesTheSameBytesInEveryForm(String stem, boolean directed) {
    String key = "initial.N = 4, space.directed = " + directed + ", space.edges = ";
    String expected = tables(key + stem + ".csv");
    assertThat(files(stem + ".*"))
        .hasSize(18)
        .allSatisfy(
            name -> {
              String keys =
                  (name.matches(".*(csv|txt|xlsx).*") ? key : "initial.N = 4, space.edges = ")
                      + name;
              assertThat(tables(keys)).as(name).isEqualTo(expected);
              if (!name.matches(".*(mtx|(igraph|-r)\\.net)")) {
                assertThat(load(keys).space().names())
                    .as(name)
                    .startsWith("Åland", "New York", "b&c");
              }
            });
    assertThat(tables("initial.N = 4, space.matrix = \"" + stem + ".xlsx#as a matrix\""))
        .isEqualTo(expected);
  }

  @Test
  void oneMapGivesTheSameBytesInEveryForm() {
    String expected = tables(MAP + "map.asc");
    assertThat(files("map-.*(tif|asc)"))
        .hasSize(68)
        .allSatisfy(name -> assertThat(tables(MAP + name)).as(name).isEqualTo(expected));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rain.csv.gz", "rain.xlsx", "rain-1904.xlsx", "rain-apart.xlsx"})
  void oneSeriesGivesTheSameBytesInEveryForm(String name) {
    assertThat(tables(SERIES + name)).isEqualTo(tables(SERIES + "rain.csv"));
  }

  @Test
  void layersAreParametersOfTheSameCells() {
    String keys =
        "space { raster = map.asc, layers { rain = rain.tif, N = holes.tif }, incomplete = skip }, observables { unlike = \"total(rain != 2 * habitat || habitat > 80)\", all = \"total(habitat)\" }";
    Row start = Cli.table(Cli.simulate(dir, MODEL + keys), "totals").get(0);
    assertThat(start.number("unlike")).isZero();
    assertThat(start.number("N")).isPositive().isEqualTo(start.number("all"));
  }

  /** A degree of latitude is 111.195 km, and one of longitude half of that at 60°. */
  @Test
  void aMapInDegreesHasDistancesInKm() {
    Space space = load("space { raster = globe.tif, weight = distance, diagonals = true }").space();
    assertThat(IntStream.range(0, 3).mapToDouble(link -> space.weight(2, link)).toArray())
        .containsExactly(new double[] {5.5597, 11.1195, 12.4282}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "space { matrix = \"one-way.xlsx#as a matrix\" }, time-unit = days, observables.seen = rain, series.rain.file = rain.csv.gz",
        "space { raster = map-Int16-lzw.tif, layers.rain = rain.tif, weight = \"rain / 100\" }",
        "space.generate { kind = scale-free, size = 30, degree = 3 }"
      })
  void aRunFolderHasAllThatWorkersAndALaterRunNeed(String keys) {
    Path first = Cli.simulate(dir, MODEL + "initial.N = 4, " + keys);
    Path again = first.resolveSibling(first.getFileName() + "-again");
    Cli.run("run", first.resolve("scenario.conf"), "--out", again).succeeded();
    assertThat(again.resolve("patches.csv")).hasSameBinaryContentAs(first.resolve("patches.csv"));
    Scenario scenario = load(keys);
    assertThat(ScenarioLoader.load("sent", scenario.source(), List.of()).space().linkCount())
        .isEqualTo(scenario.space().linkCount());
    Cli.run("resume", first, "--until", 4).succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      space { raster = map.asc, layers.rain = shifted.tif } ~ from (500030, 5999370)
      space { raster = map.asc, layers.rain = holes.tif } ~ space.incomplete = skip
      space.raster = turned.tif ~ rotated
      space.raster = beside-tfw.tif ~ beside-tfw.tfw, which is not read
      space.raster = beside-aux.tif ~ beside-aux.tif.aux.xml, which is not read
      space.raster = code-scaled.tif ~ -9999 looks like a code
      space.edges = "r.lgl" ~ LGL
      space.edges = one-way.xlsx#Sheet ~ write both in quotes
      time-unit = hours, series.rain.file = "odd.xlsx#durations" ~ 12 h, formatted as a duration
      space.raster = zstd.tif ~ gdal_translate
            space.raster = apart.tif ~ gdal_translate -b 1
      space.raster = alpha.tif ~ alpha band
      space.raster = huge.tif ~ more than the limit
      space.edges = "one-way.xlsx#Shet" ~ did you mean 'Sheet'
      time-unit = days, series.rain.file = formula.xlsx ~ formula.xlsx:3: rain: '=B2+0.1 (not yet computed
      """)
  void refuses(String keys, String cause) {
    assertThatThrownBy(() -> load(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  /** Only some of these have checksums, so a changed byte may also give another landscape. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "one-way.xlsx",
        "two-way.csv.gz",
        "map-Int16-lzw.tif",
        "map-Float32-deflate-tiled.tif",
        "map-cloud.tif",
        "one-way-networkx.gml",
        "one-way-igraph.graphml",
        "one-way-scipy.mtx",
        "one-way-networkx.net"
      })
  void aDamagedFileIsNamed(String name) throws IOException {
    byte[] whole = Files.readAllBytes(dir.resolve(name));
    String keys =
        (name.endsWith("tif") ? "space.raster" : "space.directed = true, space.edges")
            + " = damaged";
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      boolean cut = trial % 2 == 0;
      byte[] bytes = Arrays.copyOf(whole, cut ? random.nextInt(whole.length - 10) : whole.length);
      if (!cut) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Files.write(dir.resolve("damaged"), bytes);
      try {
        load(keys);
        assertThat(cut && !name.matches(".*(net|mtx)"))
            .as("loaded from %d bytes", bytes.length)
            .isFalse();
      } catch (InputException e) {
        assertThat(e.getMessage()).containsAnyOf("damaged:", "space.edges:");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bomb.csv.gz", "bomb.xlsx"})
  void anArchiveThatUnpacksBeyondTheLimitIsRefusedInLittleMemory(String name) throws Exception {
    OutputStream file = Files.newOutputStream(dir.resolve(name));
    try (OutputStream out =
        name.endsWith("gz") ? new GZIPOutputStream(file) : new ZipOutputStream(file)) {
      if (out instanceof ZipOutputStream zip) {
        zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      }
      byte[] mebibyte = "1,2\n".repeat(1 << 18).getBytes(StandardCharsets.UTF_8);
      for (int i = 0; i < 260; i++) {
        out.write(mebibyte);
      }
    }
    Process check =
        Cli.process(List.of("-Xmx256m"), "check", Cli.write(dir, MODEL + "space.edges = " + name))
            .redirectErrorStream(true)
            .start();
    assertThat(new String(check.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains(name + ": unpacks to more than the limit of 256 MiB");
    assertThat(check.waitFor()).isEqualTo(2);
  }

  @Test
  void aMergedCellCountsInEveryRowThatItCovers() {
    Scenario scenario =
        ScenarioLoader.loadText(
            "s", MODEL + "space.lattice = points", dir, List.of("space.table=odd.xlsx#merged"));
    assertThat(scenario.model().initial().table().get(0).values()).containsExactly(5, 5, 7);
  }

  @Test
  void aMatrixMayStandBesideItsTitle() {
    assertThat(load("space.matrix = \"odd.xlsx#titled\"").space().names())
        .containsExactly("a", "b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        ",rain|2020-01-01,1|2020-01-04,3 ~ gaps = fill",
        "Y,M,D,rain|2020,1,1,1|2020,1,4,3 ~ columns { year = Y, month = M, day = D }"
      })
  void datesWithoutTheUsualHeading(String rows, String keys) throws IOException {
    Files.writeString(dir.resolve("dated.csv"), rows.replace('|', '\n'));
    assertThat(
            load("time-unit = days, series.rain { file = dated.csv, " + keys + " }")
                .model()
                .forcing()
                .series()
                .get(0)
                .at(3))
        .isEqualTo(3);
  }

  @Test
  void yearsAreYearsApartWhateverTheStart() throws IOException {
    Files.writeString(dir.resolve("yearly.csv"), "Year,rain\n2000,1\n2001,2\n2002,3\n");
    Series rain =
        load("time-unit = days, series.rain { file = yearly.csv, columns.time = Year, start = 2000 }")
            .model()
            .forcing()
            .series()
            .get(0);
    assertThat(rain.at(366)).isEqualTo(2);
  }
}
