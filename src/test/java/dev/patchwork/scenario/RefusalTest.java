package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.LOTTERY;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest {
  private static void refused(String text, String... causes) {
    assertThatThrownBy(() -> load(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(causes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          run.untill = 3 | s.conf:5: run.untill: unknown key 'untill'; did you mean 'until'?
          initial.x = 3 | s.conf:5: initial.x: unknown species 'x'; did you mean 'X'?
          initial.X = 0.5 | s.conf:5: initial.X: must be a whole number
          initial.X = -1 | initial.X: must be a whole number
          initial.X = death | initial.X: must be a whole number from 0 to 2^53, not 0.5
          initial.X = Y | cannot depend on the count 'Y'
          run.replicates = 2.7 | run.replicates: must be a whole number
          run.seed = 99999999999999999999 | run.seed: must be a whole number
          parameters { a = b, b = "2 * a" } | is defined through itself: b -> a -> b
          parameters.a = NaN | unknown name 'NaN'
          parameters.a = "1 / 0" | parameters.a: must be a finite number
          parameters.X = 1 | already the name of a species
          parameters.a = 0,5 | a decimal takes a point
          parameters.birth = -1 | reactions[0].rate: must be a number of at least 0, not -1
          reactions = [{ equation = "X ->", propensity = birth * X }] | s.conf:5: '*' cannot stand outside double quotes; quote
          reactions = [{ equation = "X ->", propensity = birth + X }] | quote the whole value
          reactions = [{ equation = "X ->", propensity = time }], run.algorithm = direct | rejection
          reactions = [{ equation = "X ->", propensity = "X * t" }] | the time is called time
          reactions = [{ equation = "X ->", propensity = row }] | cannot use 'row'
          reactions = [{ equation = "X ->", propensity = 1, rate = 1 }] | exactly one of
          reactions = [{ equation = "X <-> Y", rate = 1 }] | goes one way
          reactions = [{ equation = "0.5 X -> Y", rate = 1 }] | whole coefficient
          reactions = [{ equation = "1000 X -> Y", rate = 1 }] | limit
          reactions = [{ name = a, equation = "->X", rate = 1 }, { name = a }] | used twice
          species = [X, time] | 'time' would collide
          species = [X, patch] | 'patch' would collide
          species = [X, "=1+1"] | not a valid name
          species = [X, X] | listed twice
          include "absent.conf" | s.conf:5: include: absent.conf: no such file
          include url("http://127.0.0.1:1/a.conf") | url(...) is refused
          include classpath("reference.conf") | classpath(...) is refused
          description = ${HOME} | never the environment
          description = ${user.home} | never the environment
          akka.actor.provider = cluster | cannot set Akka's keys
          engine.threads = 0 | engine.threads
          space.size = [50000, 50000] | 2500000000 patches would need about 461 GiB
          space.size = [0, 3] | space.size[0]
          space { lattice = hexagonal, size = [4] } | needs size = [rows, columns]
          run.until = 3 days | needs time-unit
          run.until = -1 | run.until: must be a time of at least 0
          run.until = null | run.until: is missing
          run.every = 0 | run.every: must be above 0
          run.every = 1e-300 | run.every: is too short

          run.method = expected | not a method for reactions
          run.precision = 0.1 | needs outcomes or invasion
          run.max-count = 5, initial.X = 6 | below the initial count
          run.method = ode, output.events = all | has no events
          output.events = [1] | from 0 to 0
          movement.X = -1 | movement.X: must be a number of at least 0
          sweep.brith = [1] | did you mean 'birth'?
          sweep.birth = [] | at least one value
          sweep.birth { from = 0, to = 1, steps = 1e9 } | limit
          sweep { birth { from = 0, to = 1, steps = 999 }, death { from = 0, to = 1, steps = 999 } } | limit
          sweep.birth { from = 0, to = 1, steps = 3, scale = log } | above 0
          parameters.count = 1, sweep.count = [1] | would collide
          parameters.X_mean = 1, sweep.X_mean = [1] | would collide
          sweep.birth = [1, 2.5], initial.X = birth | not 2.5 (birth = 2.5)
          sweep.birth = [1, 3], space.size = [4, 4], initial.X = "if(patch == 4 * birth, -1, 0)" | (in patch 4, birth = 1)
          outcomes = [{ name = undecided, when = X }] | 'undecided' is kept
          outcomes = [{ when = "X > birth" }], patches = [{ parameters.birth = 2 }] | cannot use 'birth'
          outcomes = [{ when = X }], invasion.types = [X, Y] | cannot be combined
          invasion.types = [X] | two or more
          interventions = [{ at = 1, when = X, set.X = 0 }] | either a time
          interventions = [{ at = 1 }] | does nothing
          interventions = [{ at = 1, keep.X = 1.5 }] | between 0 and 1
          interventions = [{ when = "time > 1", set.X = 0 }] | cannot depend on time
          """)
  void namesTheCause(String line, String cause) {
    refused(BASE + line, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          parameters.mortality = 1.1 | lottery.types[1].d: must be between 0 and 1
          sweep.mortality = [0.5, -0.1] | not -0.1 (mortality = -0.1)
          space.size = [5], patches = [{ where = "patch == 3", parameters.mortality = 2 }] | (in patch 3)
          lottery.types = [{ name = A, b = 1, c = 0, d = 1 }] | lottery.types[0].c: must be a number above 0
          initial.B = 501 | 1001 adults are more than the 1000 of lottery.territories
          space.size = [3, 3], movement.A = 0.26 | movement.A: the shares
          run.every = 0.5 | whole number of generations
          run.method = split | not a method for a lottery
          run.method = expected, lottery.mutation.b { rate = 0.1, step = 0.1 } | needs run.method = exact
          lottery.mutation.c { rate = 0.1, step = 0 } | lottery.mutation.c.step
          species = [A] | cannot be combined with lottery
          """)
  void checksALottery(String line, String cause) {
    refused(LOTTERY + line, cause);
  }

  @Test
  void onlyTheRateEquationsTakeANegativeRate() {
    assertThat(load(BASE, "parameters.birth=-1", "run.method=ode").species()).hasSize(2);
    refused(BASE + "parameters.birth = -1, run { method = sde, window = 1 }", "at least 0");
    refused(BASE + "movement.X = -1, run.method = ode", "at least 0");
  }

  @Test
  void reportsEverythingInOneGo() {
    refused(
        BASE + "movment.X = 1\ninitial.Z = 1\nmovement.X = deth\ninitial.Y = -1",
        "s.conf:5: movment",
        "'movement'",
        "s.conf:6: initial.Z",
        "s.conf:7: movement.X",
        "'death'",
        "s.conf:8: initial.Y");
  }

  @Test
  void refusesAMisspeltOverride() {
    assertThatThrownBy(() -> load(BASE, "parameters.brith=2"))
        .hasMessageContainingAll("--set parameters.brith=2", "did you mean 'birth'?");
    assertThatThrownBy(() -> load(BASE, "run.until")).hasMessageContaining("KEY=VALUE");
    assertThat(load(BASE, "parameters.k=2", "parameters.birth=k").parameters()).hasSize(3);
  }

  @Test
  void refusesWhatGrowsWithoutBound() {
    refused("a = " + "[".repeat(100_000), "nested deeper");
    refused("a" + ".a".repeat(100_000) + " = 1", "nested deeper");
    refused("# " + "x".repeat(5 << 20), "larger than the limit");
    refused("a = xx\n" + "a = ${a}${a}\n".repeat(60), "substitutions expand");
    for (String form : List.of("@@", "[@, @]", "{ a = @, b = @ }")) {
      StringBuilder text = new StringBuilder("k0 = [1]\n");
      for (int i = 0; i < 60; i++) {
        text.append("k")
            .append(i + 1)
            .append(" = ")
            .append(form.replace("@", "${k" + i + "}"))
            .append('\n');
      }
      refused(text.toString(), "substitutions expand");
    }
    refused("species = [" + "X,".repeat(5001) + "]", "limit of 5000");
  }

  @Test
  void refusesIncludesThatLoop(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.conf"), "include \"b\"");
    Files.writeString(folder.resolve("b.conf"), "\ninclude \"./a.conf\"");
    assertThatThrownBy(() -> ScenarioLoader.load(file, List.of()))
        .hasMessageContaining("includes itself");
  }
}
