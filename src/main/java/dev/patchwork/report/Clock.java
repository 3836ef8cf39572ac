package dev.patchwork.report;

import dev.patchwork.expression.Numbers;
import dev.patchwork.model.RunSettings;
import java.util.List;

/**
 * The unit that times are shown in: the scenario's, unless that gives numbers too long to read.
 *
 * @param size in the scenario's unit
 */
record Clock(String unit, double size) {
  private static final List<Clock> IN_SECONDS =
      List.of(
          new Clock("seconds", 1),
          new Clock("minutes", 60),
          new Clock("hours", 3600),
          new Clock("days", 86_400));
  private static final double LONGEST = 100_000;

  static Clock of(Run run) {
    Clock own = own(run);
    RunSettings settings = run.scenario().run();
    double span =
        Double.isFinite(settings.until()) ? settings.until() : 100 * settings.every().orElse(0);
    int index = IN_SECONDS.stream().map(Clock::unit).toList().indexOf(own.unit);
    if (span < LONGEST || index < 0) {
      return own;
    }
    double seconds = IN_SECONDS.get(index).size;
    Clock larger = IN_SECONDS.get(span * seconds < 5 * 86_400 ? 2 : 3);
    return new Clock(larger.unit, larger.size / seconds);
  }

  private static Clock own(Run run) {
    String unit = run.scenario().timeUnit();
    return new Clock(unit.isEmpty() && run.isLottery() ? "generations" : unit, 1);
  }

  /** This unit and, if it is another, the scenario's. */
  List<Json> choices(Run run) {
    return size == 1 ? List.of(json()) : List.of(json(), own(run).json());
  }

  private Json json() {
    return new Json().put("unit", unit).put("size", size);
  }

  /** Such as "After 253 days". */
  String after(double time) {
    String number = Numbers.rounded(time / size, 6);
    if (unit.isEmpty()) {
      return "By time " + number;
    }
    return "After " + number + " " + (number.equals("1") ? unit.replaceFirst("s$", "") : unit);
  }
}
