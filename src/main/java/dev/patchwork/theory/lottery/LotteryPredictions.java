package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.lottery.PatchTraits;
import dev.patchwork.dynamics.lottery.TerritoryContest;
import dev.patchwork.dynamics.lottery.Trait;
import dev.patchwork.model.PointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Writes one sweep point's findings: for the start, for each type alone, and for each pair. */
final class LotteryPredictions {
  private final PointModel pointModel;
  private final LotteryMethod method;
  private final TheoryOutputBuilder sheet;
  private final PatchTraits traits;
  private final List<String> names;
  private final List<ApproximationError> approximations = new ArrayList<>();

  LotteryPredictions(PointModel pointModel, LotteryMethod method, TheoryOutputBuilder sheet) {
    this.pointModel = pointModel;
    this.method = method;
    this.sheet = sheet;
    traits = LotteryResident.traitsAtStart(pointModel, 0);
    names = pointModel.model().species();
    approximations.add(new ApproximationError(traits, LotteryMethod.MEAN_FIELD, names));
    if (method == LotteryMethod.CLASSIC) {
      approximations.add(new ApproximationError(traits, method, names));
    }
  }

  void write() {
    start();
    for (int type = 0; type < names.size(); type++) {
      alone(type);
    }
    for (int first = 0; first < names.size(); first++) {
      for (int second = first + 1; second < names.size(); second++) {
        pair(first, second);
      }
    }
    approximations.forEach(approximation -> approximation.write(sheet));
  }

  private void start() {
    double[] state = new double[pointModel.width()];
    pointModel.initialise(0, state, 0);
    int[] types = IntStream.range(0, names.size()).toArray();
    double[] density =
        IntStream.of(types).mapToDouble(i -> state[i] / traits.territories()).toArray();
    if (Arrays.stream(density).sum() > 0) {
      sheet.say("At the start: " + crowding("start", types, density));
      members("start", types, density, 0);
    }
  }

  private void alone(int resident) {
    String name = names.get(resident);
    String state = name + " alone";
    int[] types = {resident};
    double[] density = new LotteryCommunity(traits, method, types).equilibrium(1);
    String found = sheet.put(state, name, "density", density[0]);
    String adults = sheet.put(state, name, "adults", density[0] * traits.territories());
    if (density[0] == 0) {
      sheet.say(state + " dies out: its recruits do not make up for its deaths.");
      return;
    }
    sheet.say(
        state
            + ": equilibrium density N/T = "
            + found
            + " ("
            + adults
            + " adults), "
            + crowding(state, types, density));
    members(state, types, density, 0);
    gradients(state, resident, density[0]);
    for (int rare = 0; rare < names.size(); rare++) {
      if (rare != resident) {
        members(state, new int[] {resident, rare}, new double[] {density[0], 0}, 1);
        int[] both = {resident, rare};
        double[] halves = {density[0] / 2, density[0] / 2};
        approximations.forEach(
            a -> a.compareSuccess("halfway through replacing " + name, both, halves));
      }
    }
  }

  private void gradients(String state, int resident, double density) {
    LotteryCommunity mutant = new LotteryCommunity(traits, method, resident, resident);
    StringJoiner line =
        new StringJoiner(", ", "  selection gradients, per proportional change: ", "");
    for (Trait trait : Trait.values()) {
      double gradient = mutant.gradient(trait, 1, density, 0);
      line.add(
          trait.key()
              + " "
              + sheet.put(state, names.get(resident), "gradient-" + trait.key(), gradient));
    }
    double alpha =
        mutant.gradient(Trait.C, 1, density, 0) / mutant.gradient(Trait.B, 1, density, 0);
    sheet.say(line + "; alpha = c/b = " + sheet.put(state, names.get(resident), "alpha", alpha));
  }

  private void pair(int first, int second) {
    String one = names.get(first);
    String other = names.get(second);
    String state = one + " with " + other;
    TypePair pair = TypePair.of(traits, method, first, second);
    boolean coexist = pair.fate() == TypePair.Fate.COEXIST;
    sheet.put(state, "", "coexist", coexist ? 1 : 0);
    String line = state + ": " + pair.fate().describe(one, other);
    if (coexist) {
      int[] types = {first, second};
      String densities =
          sheet.put(state, one, "density", pair.densities()[0])
              + " and "
              + sheet.put(state, other, "density", pair.densities()[1]);
      sheet.say(
          line + ", at densities " + densities + ", " + crowding(state, types, pair.densities()));
      members(state, types, pair.densities(), 0);
    } else {
      sheet.say(line);
    }
    approximations.forEach(approximation -> approximation.comparePair(state, first, second));
  }

  private String crowding(String state, int[] types, double[] density) {
    double total =
        Arrays.stream(new LotteryCommunity(traits, method, types).propagules(density)).sum();
    return "propagule density L = " + sheet.put(state, "", "propagule-density", total);
  }

  /** The growth and success of the types from position {@code from} on. */
  private void members(String state, int[] types, double[] density, int from) {
    LotteryCommunity community = new LotteryCommunity(traits, method, types);
    double[] growth = community.growth(density);
    for (int i = from; i < types.length; i++) {
      String name = names.get(types[i]);
      // At an equilibrium all that is left of the growth is rounding.
      boolean balanced = Math.abs(growth[i]) < 1e-12 * traits.base(Trait.D, types[i]);
      String line =
          "  "
              + name
              + (density[i] == 0 ? " when rare" : "")
              + ": growth "
              + sheet.put(state, name, "growth", balanced ? 0 : growth[i]);
      sheet.say(
          line
              + (community.open(density)
                  ? success(state, name, community.parts(i, density))
                  : "; no territory is free"));
    }
    approximations.forEach(approximation -> approximation.compareSuccess(state, types, density));
  }

  private String success(String state, String name, TerritoryContest.Parts parts) {
    return "; success per propagule "
        + sheet.put(state, name, "success", parts.total())
        + " = "
        + sheet.put(state, name, "success-uncontested", parts.uncontested())
        + " uncontested + "
        + sheet.put(state, name, "success-rare", parts.rare())
        + " rare + "
        + sheet.put(state, name, "success-abundant", parts.abundant())
        + " abundant";
  }
}
