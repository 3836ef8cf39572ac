package dev.patchwork.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.w3c.dom.Document;

/** The movie, the courses, and what the user can click. */
class BrowserTest extends BrowserCase {
  private static final String PICTURE = "document.querySelector('#movie canvas').toDataURL()";
  private static final String HOSTILE =
      "</script><img src=x onerror=alert(1)><!--<script>/*data*/ &amp; {a|b}";

  /** Clicks at fractions of the picture's width and height. */
  private static void click(double x, double y) {
    WebElement canvas = browser.find("#movie canvas");
    browser.evaluate("arguments[0].scrollIntoView()", canvas);
    int across = (int) ((x - 0.5) * canvas.getSize().width);
    int down = (int) ((y - 0.5) * canvas.getSize().height);
    new Actions(browser.driver(), Duration.ZERO)
        .moveToElement(canvas, across, down)
        .click()
        .perform();
  }

  private static void assertShowsPatch(Path folder, int patch) throws IOException {
    List<List<String>> expected =
        Pages.rows(folder, "patches.csv").stream()
            .filter(row -> row.get(2).equals(Integer.toString(patch)))
            .map(row -> List.of(row.get(1), row.get(5), row.get(6)))
            .toList();
    assertThat(browser.table("#patch-numbers")).hasSize(9).isEqualTo(expected);
    assertThat(browser.find("#patch-command").getText()).endsWith("--patch " + patch);
  }

  private static Document svg(String figure) throws Exception {
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(browser.download(figure, "SVG")));
  }

  @Test
  void theMoviePlaysAndAClickedPatchShowsItsNumbersAndEvents() throws Exception {
    Path folder = open(Pages.GRID, "output.events=[13]");
    String end = browser.evaluate(PICTURE);
    browser.find("#frame").sendKeys(Keys.HOME);
    assertThat(browser.<String>evaluate(PICTURE)).isNotEqualTo(end);
    assertThat(browser.find("#patch-now").getText()).isEqualTo("t = 0 days: X = 338, Y = 20");
    // Patch 0 starts with Y alone, and so has Y's colour.
    assertThat(
            browser.<List<Long>>evaluate(
                "[...document.querySelector('canvas').getContext('2d').getImageData(9,9,1,1).data]"))
        .containsExactly(0xe6L, 0x9fL, 0L, 255L);
    browser.find("#play").sendKeys(Keys.ENTER);
    browser.evaluate(
        "new Promise(done => setInterval(() => document.getElementById('frame').value > 0 && done(), 20))");
    browser.find("#play").sendKeys(Keys.ENTER);
    assertThat(browser.find("#play").getText()).isEqualTo("Play");

    click(0.7, 0.5);
    assertShowsPatch(folder, 8);
    browser.find("#movie canvas").sendKeys(Keys.ARROW_DOWN);
    assertShowsPatch(folder, 13);
    List<String> printed =
        Cli.run("events", folder, "--patch", 13, "--format", "csv").succeeded().lines().toList();
    List<List<String>> shown = browser.table("#patch-events");
    assertThat(shown).hasSize(Math.min(500, printed.size() - 1));
    for (int i = 0; i < shown.size(); i++) {
      List<String> event = List.of(printed.get(i + 1).split(",", -1));
      assertThat(shown.get(i).subList(1, 6)).isEqualTo(event.subList(2, 7));
    }

    assertThat(svg("movie").getDocumentElement().getTextContent()).contains("Column", "Share of X");
    assertThat(ImageIO.read(new ByteArrayInputStream(browser.download("movie", "PNG"))).getHeight())
        .isEqualTo(2000);
    browser.tryEveryChoice();
  }

  @Test
  void hexagonsAreShiftedAndACubeIsSliced() throws IOException {
    Path folder = open(Pages.GRID, "space.lattice=hexagonal");
    // Row 1 is shifted right, so its column 0 reaches under row 0's column 1.
    click(1.35 / 5.5, 0.5);
    assertShowsPatch(folder, 5);
    click(1.35 / 5.5, 0.2);
    assertShowsPatch(folder, 1);

    folder = open(Pages.GRID, "space.size=[2,3,2]");
    browser.find("#movie label:nth-of-type(2) select").sendKeys("1");
    click(0.5, 0.25);
    assertShowsPatch(folder, 7);
  }

  @Test
  void hostileTextStaysText() throws Exception {
    String quoted = '"' + HOSTILE + '"';
    Files.writeString(dir.resolve("edges.csv"), "from,to\n" + HOSTILE + ",b\nb,c\n");
    Path folder = dir.resolve("hostile");
    String scenario =
        """
        description = %1$s
        species = [constructor]
        reactions = [{ name = %1$s, equation = "constructor -> 0", rate = 1 }]
        space { lattice = graph, edges = "edges.csv" }
        initial.constructor = 2
        outcomes = [{ name = %1$s, when = "constructor == 0" }]
        output.events = all
        run { until = 20, every = 1, replicates = 5, seed = 1 }
        """;
    Cli.attempt(dir, folder, scenario.formatted(quoted)).succeeded();
    browser.open(folder);
    assertThat(browser.driver().getTitle()).isEqualTo(HOSTILE);
    for (String place : List.of("h1", "#finding", "#model", "#chances table", "#patch")) {
      assertThat(browser.find(place).getDomProperty("textContent")).as(place).contains(HOSTILE);
    }
    assertThat(browser.number("document.querySelectorAll('img, script').length")).isEqualTo(3);
    for (String figure : List.of("chances", "movie")) {
      Document drawing = svg(figure);
      assertThat(drawing.getDocumentElement().getTextContent()).contains("</script><img");
      assertThat(drawing.getElementsByTagName("img").getLength()).isZero();
    }
  }

  @Test
  void theBandIsTheSummaryAndTheLimitIsTheExponential() throws IOException {
    Path folder = open(Pages.DECAY, "run.replicates=30");
    List<List<String>> summary = Pages.rows(folder, "summary.csv");
    List<List<Number>> means = browser.points("totals", "X", "line", 0);
    List<List<Number>> band = browser.points("totals", "X", "custom", 0);
    assertThat(means).hasSize(5);
    for (int i = 0; i < 5; i++) {
      double mean = Double.parseDouble(summary.get(i).get(2));
      double deviation = Double.parseDouble(summary.get(i).get(3));
      assertThat(means.get(i).get(1).doubleValue()).isCloseTo(mean, within(1e-4));
      assertThat(band.get(i).get(2).doubleValue()).isCloseTo(mean + deviation, within(1e-4));
    }
    assertThat(browser.points("totals", "X", "line", 1))
        .hasSize(101)
        .allSatisfy(
            point ->
                assertThat(point.get(1).doubleValue())
                    .isCloseTo(100 * Math.exp(-point.get(0).doubleValue()), within(1e-3)));
    browser.tryEveryChoice();
  }

  @Test
  void theLimitFollowsInterventionsAndABandMayShrinkToNothing() {
    open(
        Pages.DECAY,
        "interventions=[{name=add,at=1,set{X=\"X + 10\"}}]",
        "run.replicates=3",
        "sweep.k=[1,50]");
    assertThat(browser.points("totals", "X", "line", 1).get(100).get(1).doubleValue())
        .isCloseTo(100 * Math.exp(-2) + 10 * Math.exp(-1), within(1e-3));
    // At k = 50 most means are zero, which a logarithmic scale leaves out.
    browser.find("#totals select").sendKeys(Keys.END);
    browser.find("#totals label:nth-of-type(2) select").sendKeys(Keys.END);
    assertThat(browser.points("totals", "X", "custom", 0)).hasSize(2);
  }

  @Test
  void threeTypesAreRankedAndTheLotteryShowsItsTraits() throws IOException {
    String lottery =
        """
        parameters { s = 0, t = 0 }
        lottery {
          territories = 200
          types = [
            { name = A, b = 4, c = 1, d = 0.5 }
            { name = B, b = 4, c = "1 + s", d = 0.5 }
            { name = C, b = 4, c = "1 + t", d = 0.5 }
          ]
        }
        initial { A = 40, B = 40, C = 40 }
        """;
    open(
        lottery,
        "invasion.types=[A,B,C]",
        "sweep={s=[3,4],t=[30,40]}",
        "run={replicates=40,seed=1}");
    assertThat(browser.find("#ranking svg").getText())
        .contains("C > B > A")
        .doesNotContain("Cycle");

    Path folder = open(lottery, "parameters.t=3", "run={until=20,every=1,seed=1}");
    List<List<String>> traits = Pages.rows(folder, "traits.csv");
    List<List<Number>> density = browser.points("density", "All types", "line", 0);
    List<List<Number>> ability = browser.points("traits", "competitive ability c", "line", 0);
    assertThat(density.get(20).get(1).doubleValue())
        .isCloseTo(Double.parseDouble(traits.get(20).get(5)), within(1e-6));
    assertThat(ability.get(20).get(1).doubleValue())
        .isCloseTo(Double.parseDouble(traits.get(20).get(3)) / 2, within(1e-6));
    browser.tryEveryChoice();
  }

  @Test
  void aThinnedGridStillShowsRealPatches() {
    open(Pages.DECAY, "space={lattice=square,size=[301,400]}", "initial.X=patch", "run.until=0");
    assertThat(browser.find("#remarks").getText())
        .contains("30200 of the 120400 patches: one row in 2 and one column in 2");
    click(0.8, 0.3);
    String patch = browser.find("#patch input").getDomProperty("value");
    assertThat(Integer.parseInt(patch) / 400).isCloseTo(90, within(3));
    assertThat(Integer.parseInt(patch) % 400).isCloseTo(320, within(4));
    assertThat(browser.find("#patch-now").getText()).isEqualTo("t = 0: X = " + patch);
  }

  @Test
  void aFamilyHasAHeatMapAndColoursTheMovie() throws IOException {
    Path folder =
        open(
            """
            indices.i { from = 1, to = 12 }, species = ["X[i]"], initial { "X[i]" = "i * (patch > 0)" }
            reactions = [{ equation = "X[i] -> 2 X[i]", rate = "0.02 * i" }], formulas.N = "sum(X[i] for i)"
            observables { trait = "sum(i * X[i] for i) / N", occupied = "average(N > 0)" }
            space.size = [2, 2], run { until = 4, every = 1, seed = 1 }
            """);
    Cli.run("report", folder, "--colour", "X[12] > 15").succeeded();
    browser.open(folder);
    List<List<String>> totals = Pages.rows(folder, "totals.csv");
    double last = Double.parseDouble(totals.get(totals.size() - 1).get(14));
    assertThat(browser.points("observables", "trait", "line", 0).get(4).get(1).doubleValue())
        .isCloseTo(last, within(1e-5));
    // Bands count from 0, and alleles from 1.
    assertThat(browser.points("family-0", "Mean i", "line", 0).get(4).get(1).doubleValue())
        .isCloseTo(last - 1, within(1e-5));
    assertThat(
            browser.<List<String>>evaluate(
                "[...document.querySelector('#movie select').options].map(o => o.text)"))
        .containsExactly("X[12] > 15", "Dominant type", "Mean i of X[i]", "trait", "N", "X[i]");
    assertThat(
            browser.<List<Object>>evaluate(
                "[...run.movie.layerFrames[0].slice(5, 10)].map(v => v.toFixed(2))"))
        .containsExactly("0.00", "11.00", "8.33", "8.33", "78.00");
    browser.tryEveryChoice();
  }

  @Test
  void seriesAndTheEnvironmentAreDrawnUnderTheTotals() throws Exception {
    Files.writeString(dir.resolve("rain.csv"), "time,mm\n0,100\n5,900\n10,100\n");
    open(
        """
        species = [X], reactions = [{ equation = "0 -> X", rate = "wet * rain / 100" }]
        series.rain.file = "rain.csv"
        environment { species = [wet], reactions = [{ equation = "0 -> wet", rate = 1 }] }
        run { until = 10, every = 1, seed = 1 }
        """);
    assertThat(svg("series-0").getDocumentElement().getTextContent()).contains("rain", "800");
    assertThat(svg("environment").getDocumentElement().getTextContent()).contains("wet");
  }

  @Test
  void mapsAreToScaleAndTheirPatchesCanBeClicked() throws Exception {
    Files.writeString(dir.resolve("r.asc"), "ncols 3\nnrows 2\ncellsize 10\n1 -9999 1\n1 1 1\n");
    Files.writeString(
        dir.resolve("p.csv"), "patch,x,y,area\nwest,0,0,1\nnorth,10,10,4\neast,20,0,1\n");
    Path folder = open(Pages.GRID + "space { lattice = raster, size = null, raster = \"r.asc\" }");
    click(0.9, 0.2);
    assertShowsPatch(folder, 1);
    browser.find("#movie canvas").sendKeys(Keys.ARROW_DOWN);
    assertShowsPatch(folder, 4);
    assertThat(
            browser.<Long>evaluate(
                "(c => c.getContext('2d').getImageData(c.width / 2, 9, 1, 1).data[3])(document.querySelector('canvas'))"))
        .as("the hole")
        .isZero();
    browser.tryEveryChoice();
    folder =
        open(
            Pages.GRID
                + "space { lattice = points, size = null, table = \"p.csv\", columns.area = area }");
    click(0.5, 0.1);
    assertShowsPatch(folder, 1);
    browser.find("#movie canvas").sendKeys(Keys.ARROW_RIGHT);
    assertShowsPatch(folder, 2);
    assertThat(
            browser
                .<Number>evaluate("(g => g.sizes[1] / g.sizes[0])(geometryOf(run.movie))")
                .doubleValue())
        .isEqualTo(2);
    browser.find("#compared").sendKeys(Keys.chord(Keys.CONTROL, "a"), "east, 0", Keys.ENTER);
    assertThat(svg("compare").getDocumentElement().getTextContent())
        .contains("Patch east", "Patch west")
        .doesNotContain("north");
  }

  @Test
  void aLineHasAProfileAndAPictureOfSpaceAndTime() throws Exception {
    open(Pages.GRID, "space.size=[7]");
    browser.find("#frame").sendKeys(Keys.HOME);
    assertThat(browser.find("#profile figcaption").getText()).startsWith("At t = 0 days");
    assertThat(svg("space-time").getElementsByTagName("image").getLength()).isOne();
    browser.tryEveryChoice();
  }
}
