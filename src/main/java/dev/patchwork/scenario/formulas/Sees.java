package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;

/** What a formula may use besides parameters. */
public enum Sees {
  PARAMETERS(""),
  /** A time, such as an intervention's, in which a unit may be abbreviated. */
  SET_TIME(""),
  /** A parameter in draws, or the environment's start. */
  CHANCE("chance"),
  /** A lottery's number, or a rate of the environment. */
  TIME("time"),
  COUNTS("counts"),
  RATE("counts time"),
  /** A patch's reaction or movement. */
  RATE_ON_LINKS("counts time link"),
  PLACE("place"),
  /** A patch's start. */
  PLACE_AND_CHANCE("place chance"),
  EVERYTHING("counts time place"),
  EVERYTHING_AND_CHANCE("counts time place chance"),
  /** A link's weight. */
  LINK("place link"),
  /** A named formula, which is checked where it is used. */
  ANYTHING("counts time place link"),
  /** An outcome: totals, sums over patches and observables. */
  TOTALS("counts totals"),
  /** An observable: those and time. */
  TOTALS_AND_TIME("counts totals time");

  final boolean counts;
  final boolean totals;
  final boolean time;
  final boolean place;
  final boolean chance;
  public final boolean link;

  Sees(String what) {
    counts = what.contains("counts");
    totals = what.contains("totals");
    time = what.contains("time");
    place = what.contains("place");
    chance = what.contains("chance");
    link = what.contains("link");
  }

  boolean allows(Expression.Place leaf) {
    return leaf == Expression.Place.TIME ? time : leaf == Expression.Place.CHANCE ? chance : place;
  }
}
