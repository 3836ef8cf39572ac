package dev.patchwork.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.curves.TheoryCurves;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.run.stored.StoredRun;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPageTest {
  @TempDir private Path dir;

  private static Document again(Path folder) throws IOException {
    Cli.run("report", folder).succeeded();
    return Pages.page(folder);
  }

  private static String data(Path folder) throws IOException {
    return Pages.page(folder).select("#data").html();
  }

  @Test
  void equalRunsGiveEqualPagesWithoutTheirPaths() throws IOException {
    String page = Pages.text(Pages.report(dir, Pages.GRID, "engine.threads=1"));
    String other = Pages.text(Pages.report(dir, Pages.GRID, "engine.threads=2"));
    assertThat(page.equals(other)).isTrue();
    assertThat(page.contains(dir.toString())).isFalse();
    assertThat(page.equals(Pages.text(Pages.report(dir, Pages.GRID, "run.seed=2")))).isFalse();
  }

  @Test
  void theFindingHasTheTablesNumbers() throws IOException {
    Path folder = Pages.report(dir, Pages.DECAY);
    String last = Pages.rows(folder, "totals.csv").get(4).get(2);
    assertThat(Pages.page(folder).select("#finding").text())
        .isEqualTo("By time 2, X has fallen from 100 to " + last + ".");

    folder =
        Pages.report(
            dir, Pages.DECAY, "outcomes=[{name=half,when=\"X == 50\"}]", "run.replicates=10");
    // The lower limit for n of n is 0.025^(1/n).
    assertThat(Pages.page(folder).select("#finding").text())
        .isEqualTo("The outcome was “half” in 10 of 10 replicates (95% interval 69.2% to 100%).");

    folder = Pages.report(dir, Pages.DECAY, "sweep.k=[0,1]", "run.method=ode");
    assertThat(Pages.page(folder).select("#finding").text())
        .isEqualTo("The final total of X ranges from 13.53 (k = 1) to 100 (k = 0).");
  }

  @Test
  void longSpansOfSecondsAreToldInDays() throws IOException {
    Path folder =
        Pages.report(dir, Pages.DECAY, "time-unit=seconds", "run.until=30 days", "run.every=1 day");
    assertThat(Pages.page(folder).select("#finding").text()).startsWith("After 30 days, X has");
    assertThat(data(folder)).contains("\"unit\":\"days\",\"size\":86400", "\"unit\":\"seconds\"");
  }

  @Test
  void aFailedRunSaysWhy() throws IOException {
    Path folder = dir.resolve("failed");
    String growth = "reactions=[{equation=\"X -> 2 X\",rate=5}]";
    assertThat(Cli.attempt(dir, folder, Pages.DECAY, growth, "run.max-count=5000").code()).isOne();
    Document page = Pages.page(folder);
    assertThat(page.select("#status").text()).contains("This run failed", "max-count");
    assertThat(page.select("#problems").text()).isEmpty();
  }

  @Test
  void anUnfinishedRunHasAPageWhereverItsTablesEnd() throws IOException {
    Path folder =
        Pages.report(
            dir,
            Pages.GRID,
            "outcomes=[{name=lost,when=\"Y == 0\"}]",
            "sweep.b=[1,2]",
            "run.replicates=2",
            "run.until=1");
    Path info = folder.resolve("run.json");
    Files.writeString(info, Files.readString(info).replace("complete", "running"));
    List<Path> tables =
        Stream.of("totals.csv", "patches.csv", "outcomes.csv").map(folder::resolve).toList();
    for (double kept : new double[] {0.9, 0.6, 0.5, 0.3, 0.1, 0}) {
      for (Path table : tables) {
        String text = Files.readString(table);
        Files.writeString(table, text.substring(0, (int) (kept * text.length())));
      }
      Document page = again(folder);
      assertThat(page.select("#status").text()).contains("unfinished");
      assertThat(page.select("#problems").text()).isEmpty();
    }
    tables.forEach(DurableFiles::delete);
    assertThat(again(folder).select("#finding, #problems").text().strip())
        .isEqualTo("There is no result to show.");
  }

  @Test
  void aDamagedTableCostsOnlyItsFigureAndIsNamed() throws IOException {
    Path folder = Pages.report(dir, Pages.GRID);
    Path patches = folder.resolve("patches.csv");
    Files.writeString(patches, Files.readString(patches).replace("0,0,1,0,1,2,", "0,0,1,0,1,x,"));
    Document page = again(folder);
    assertThat(page.select("#problems").text())
        .startsWith("Could not show the patches: patches.csv is damaged: line 3");
    assertThat(page.select("#finding").text()).startsWith("After 4 days");
  }

  @Test
  void aLimitThatRunsAwayIsLeftOutWithItsReason() throws IOException {
    // One individual can never meet another, but its deterministic limit blows up.
    String pairing = "reactions=[{equation=\"2 X -> 3 X\",rate=5}]";
    assertThat(data(Pages.report(dir, Pages.DECAY, pairing, "initial.X=1")))
        .contains("The deterministic limit is left out")
        .doesNotContain("\"limit\"");
  }

  @Test
  void theSlowManifoldJoinsTheStationaryStates() {
    ReportedRun run =
        ReportedRun.of(StoredRun.open(Cli.simulate(dir, Pages.GRID, "run.until=0")), List.of());
    ByteBuffer curve =
        ByteBuffer.wrap(
            Base64.getDecoder().decode(TheoryCurves.manifold(run, 0).orElseThrow().base64()));
    int points = 0;
    for (; curve.hasRemaining(); points++) {
      assertThat(unpack(curve) + unpack(curve)).isCloseTo(1 / 0.02, within(1e-3));
    }
    assertThat(points).isGreaterThan(10);
  }

  private static double unpack(ByteBuffer bytes) {
    int tag = Byte.toUnsignedInt(bytes.get());
    return switch (tag) {
      case 253 -> bytes.getChar();
      case 254 -> bytes.getFloat();
      case 255 -> bytes.getDouble();
      default -> tag;
    };
  }

  @Test
  void packingKeepsWholeNumbersAndSevenDigitsOfOthers() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      double value =
          random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(i % 2 == 0 ? -60 : 0, 18));
      double whole = Math.rint(value) + 0.0;
      PackedNumbers packed = new PackedNumbers().add(value).add(whole).exact(value);
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(packed.base64()));
      assertThat(unpack(bytes)).isCloseTo(value, within(1e-7 * Math.abs(value)));
      assertThat(unpack(bytes)).isEqualTo(whole);
      assertThat(unpack(bytes)).isEqualTo(value);
    }
  }

  @Test
  void thinningKeepsEveryReplicateAtEvenTimesAndTheLast() {
    for (int length = 1; length < 100; length++) {
      TimeCourse course = new TimeCourse(0, 1, 8);
      for (int replicate = 0; replicate < 3; replicate++) {
        for (int i = 0; i < length; i++) {
          course.add(replicate, i, i, new double[] {i + replicate}, i == length - 1);
        }
      }
      List<TimeCourse.Sample> samples = course.samples();
      assertThat(samples).hasSizeBetween(Math.min(length, 5), 9);
      for (int i = 0; i < samples.size(); i++) {
        double time = i == samples.size() - 1 ? length - 1 : i * course.stride();
        assertThat(samples.get(i).time()).isEqualTo(time);
        assertThat(samples.get(i).moments().mean(0)).isEqualTo(time + 1);
        assertThat(samples.get(i).moments().deviation(0)).isEqualTo(1);
      }
    }
  }

  @Test
  void tooManyFramesAndSamplesAreThinnedAndThePageSaysHow() throws IOException {
    Path folder =
        Pages.report(
            dir,
            Pages.DECAY,
            "space={lattice=square,size=[50,50]}",
            "run={method=ode,every=0.0005}",
            "output.patches-every=0.005");
    // 401 frames of 2500 patches take 5 MB at five bytes a number.
    assertThat(data(folder))
        .contains("201 of the 401 frames in patches.csv: one in 2, and the last")
        .contains("one sample in 4 and the last");
    assertThat(Files.size(folder.resolve("report.html"))).isLessThan(10_000_000);
  }
}
