package dev.patchwork.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Individuals that are moved at set times. */
class TransfersTest {
  private static final String FARMS =
      """
      time-unit = days, species = [S, I], reactions = [], initial.S = 10, transfers = "moves.csv", space.edges = "farms.csv"
      run { until = 40, seed = 1 }
      """;

  @TempDir Path dir;

  private List<Double> end(String scenario, String moves, String... settings) throws IOException {
    Files.writeString(dir.resolve("farms.csv"), "from,to\nAsh,Elm\nElm,7\n");
    Files.writeString(dir.resolve("moves.csv"), moves.replace('|', '\n'));
    return Cli.table(Cli.simulate(dir, scenario, settings), "patches").stream()
        .map(row -> row.number("S"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.method=exact",
        "engine.patches-per-actor=1",
        "run={method=sde, window=2}",
        "run.method=ode"
      })
  void allLeaveAndThenAllLand(String setting) throws IOException {
    assertThat(
            end(
                FARMS,
                "Date;From;To;Species;Count;Share;Lorry|01/02/2020;Elm;Ash;S;3;;b|31/01/2020;Ash;7.0;S;4;;a|31/01/2020;7;Elm;S;;1;a|15/04/2020;Ash;Elm;S;1;;c",
                setting))
        .containsExactly(9.0, 17.0, 4.0);
  }

  @Test
  void headingsAndTheStartCanBeGiven() throws IOException {
    assertThat(
            end(
                FARMS
                    + "transfers = null, transfers { file = \"moves.csv\", start = 2020-01-02, columns { from = node, to = dest, count = n } }",
                "time,node,dest,species,n|2020-01-01,Ash,Elm,S,1|2020-01-02,Ash,Elm,S,2"))
        .containsExactly(8.0, 12.0, 10.0);
  }

  @Test
  void aLotteryTakesThemAfterAGeneration() throws IOException {
    String lottery =
        "lottery { territories = 20, types = [{ name = S, b = 0, c = 1, d = 0.5 }] }, initial.S = 16, space.size = [2], transfers = \"moves.csv\", run { until = 2, method = expected }";
    assertThat(end(lottery, "time,from,to,count|1,0,1,6")).containsExactly(1.0, 7.0);
    assertThatThrownBy(() -> end(lottery, "time,from,to,count|0,0,1,6"))
        .hasMessageContaining("more adults than");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          time,from,to,species,count|1,Ash,Elm,S,6|1,Elm,Ash,S,6|1,Ash,Elm,S,6 # moves.csv:4: transfers 6 S, which is more than there are in patch Ash at time 1
          time,from,to,species,count|1,Ashe,Elm,S,1 # moves.csv:2: from: unknown patch 'Ashe'; did you mean 'Ash'
          time,from,to,species,count|1,Ash,Elm,R,1 # unknown species 'R'
          time,from,to,species,count|1,Ash,Elm,S,0.5 # must be a whole number
          time,from,to,species,count,share|1,Ash,Elm,S,1,0.5 # either a count or a share
          time,from,to,species,share|1,Ash,Elm,S,50 # between 0 and 1
          time,from,to,count|1,Ash,Elm,1 # needs the column species
          date,from,to,species,count|01/02/2020,Ash,Elm,S,1 # transfers.dates
          """)
  void faultsNameTheirRow(String moves, String message) {
    assertThatThrownBy(() -> end(FARMS, moves)).hasMessageContaining(message);
  }
}
