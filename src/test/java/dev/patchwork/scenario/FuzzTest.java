package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Layered;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.description.ModelDescription;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Damaged input gives a scenario or an InputException, and a scenario survives being stored. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 250);
  private static final List<String> PIECES =
      List.of(
          "{ } [ ] ( ) \" \"\"\" , ; = += : . # \\ \n \t $ ${run} ${?x} ${parameters.b} null true 0 -1 0.5 1e308 1e-320 99999999999 NaN X Y b time row -> + * ^ ! < && ∅ β \uD835 include if( min( <ci>r</ci> <apply/> <plus/> <piece/> <lambda/>"
              .split(" "));

  private final SplittableRandom random = new SplittableRandom(7);

  private String damaged(String text) {
    List<String> tokens = new ArrayList<>(List.of(text.split("(?<=[\\s,>\"'])|(?=[\\s,<\"'])")));
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(tokens.size());
      List<String> from = random.nextBoolean() ? PIECES : tokens;
      String piece = from.get(random.nextInt(from.size()));
      tokens.set(at, List.of("", piece, tokens.get(at) + piece).get(random.nextInt(3)));
    }
    return String.join("", tokens);
  }

  private void fuzz(String clean, Function<String, Scenario> reader) {
    reader.apply(clean);
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = damaged(clean);
      Scenario scenario;
      try {
        scenario = reader.apply(text);
      } catch (InputException e) {
        assertThat(e.getMessage())
            .as(text)
            .matches("(?s)(s.conf|m.xml|e.csv).*")
            .doesNotContain("<text");
        continue;
      } catch (RuntimeException e) {
        throw new AssertionError(text, e);
      }
      Scenario again = ScenarioLoader.load("s.conf", scenario.source(), List.of());
      assertThat(again.source().text()).as(text).isEqualTo(scenario.source().text());
      assertThat(ModelDescription.of(again)).as(text).isEqualTo(ModelDescription.of(scenario));
      accepted++;
    }
    assertThat(accepted).isBetween(1, ROUNDS - 1);
  }

  private static Scenario reaction(String equation, String rate) {
    String quotes = "\"\"\"";
    return Scenarios.load(
        Scenarios.BASE
            + "reactions = [{ equation = "
            + quotes
            + equation
            + quotes
            + ", rate = "
            + quotes
            + rate
            + quotes
            + " }]");
  }

  @Test
  void formulas() {
    fuzz(
        "if( X > 1 && ! Y , - birth ^ 2 , min( X , 1e-3 ) / ( 1 + Y ) )",
        text -> reaction("X -> 0", text));
  }

  @Test
  void equations() {
    fuzz("2 X + Y -> 3 Y + X", text -> reaction(text, "1"));
  }

  @Test
  void scenarios() {
    fuzz(Scenarios.YEAST.replace("100, 100", "6, 2"), Scenarios::load);
    fuzz(Scenarios.LOTTERY + "invasion.types = [A, B]\noutput { events = [0] }", Scenarios::load);
  }

  @Test
  void edges() {
    fuzz(
        "title\nfrom,to,weight\na,b,0.5\n\"b\",c,2\n",
        text -> {
          Map<String, byte[]> files = Map.of("e.csv", text.getBytes(StandardCharsets.UTF_8));
          return Layered.load(
              "s.conf",
              new ScenarioSource(Scenarios.BASE + "space.edges = e.csv", files),
              List.of());
        });
  }

  @Test
  void sbml() {
    String events = Sbml.events(Sbml.event("(and (geq time k) (gt X 9))", true, "S", "q"));
    fuzz(
        Sbml.model(Sbml.rule("q", "(times 2 X)") + Sbml.reaction("(times k q)", "") + events),
        Sbml::load);
  }
}
