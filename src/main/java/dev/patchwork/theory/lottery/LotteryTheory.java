package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.TheoryOutput;

/** Everything that theory says about a lottery, at each point of its sweep. */
public final class LotteryTheory {
  private LotteryTheory() {}

  public static TheoryOutput of(Scenario scenario) {
    TheoryOutputBuilder sheet = new TheoryOutputBuilder(scenario);
    if (scenario.model().variation().isPresent()) {
      throw new InputException(
          "the lottery's theory does not apply: it needs fixed numbers, but "
              + scenario.model().variation().get());
    }
    LotteryMethod method = LotteryMethod.of(scenario.model());
    LotteryMethod used = method == LotteryMethod.EXACT ? LotteryMethod.EXPECTED : method;
    sheet.say(
        "Lottery theory, with the '"
            + used.key()
            + "' shares. Growth is per adult and generation.");
    if (scenario.space().patches() > 1) {
      sheet.say(
          "It describes patch " + scenario.space().name(0) + " on its own, without dispersal.");
    }
    if (!scenario.model().interventions().isEmpty()) {
      sheet.say("It leaves out the interventions.");
    }
    if (((Lottery) scenario.population()).mutation().isPresent()) {
      sheet.say("It describes the founding types, before any mutation.");
    }
    for (int point = 0; point < scenario.sweep().points(); point++) {
      sheet.begin(point);
      new LotteryPredictions(scenario.at(point), used, sheet).write();
    }
    return sheet.findings();
  }
}
