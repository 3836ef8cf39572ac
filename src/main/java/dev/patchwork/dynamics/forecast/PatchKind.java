package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Patches with the same parameters and interventions, and counts of the same order.
 *
 * @param patch the first of them
 * @param share their share of all patches
 * @param start their mean state
 */
record PatchKind(int patch, double share, double[] start) {
  /** Up to so many patches are each a kind of their own, unless they stay alike. */
  static final int MOST_LINKED = 32;

  private static final int MOST_KINDS = 6;

  /** Later kinds are left out, which bounds the work where every patch differs. */
  private static final int MOST_COMPARED = 256;

  /** From the slowest kind to the quickest, where there are too many to follow all. */
  static List<PatchKind> of(TrialSetup setup, long replicateKey, ContinuousRates rateLaws) {
    List<PatchKind> all = all(setup, replicateKey);
    Space space = setup.model().space();
    if (space.patches() <= MOST_LINKED && (all.size() > 1 || !isBalanced(space))) {
      return IntStream.range(0, space.patches())
          .mapToObj(
              patch ->
                  new PatchKind(patch, 1.0 / space.patches(), start(setup, patch, replicateKey)))
          .toList();
    }
    all.sort(Comparator.comparingDouble(kind -> rateLaws.quickest(kind.start, 0).perTime()));
    int count = Math.min(MOST_KINDS, all.size());
    double total = all.stream().mapToDouble(PatchKind::share).sum();
    List<PatchKind> kept = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<PatchKind> alike = all.subList(i * all.size() / count, (i + 1) * all.size() / count);
      PatchKind quickest = alike.get(alike.size() - 1);
      double share = alike.stream().mapToDouble(PatchKind::share).sum() / total;
      kept.add(new PatchKind(quickest.patch, share, quickest.start));
    }
    return kept;
  }

  /** With numbers of patches for shares. */
  private static List<PatchKind> all(TrialSetup setup, long replicateKey) {
    Model model = setup.model();
    int patches = model.space().patches();
    Map<List<Double>, PatchKind> kinds = new LinkedHashMap<>();
    // A stride that shares no factor with the number of patches visits each once, and spreads out.
    long stride = patches <= MOST_COMPARED ? 1 : 2_147_483_647L;
    for (int i = 0; i < patches; i++) {
      int patch = (int) (i * stride % patches);
      double[] state = start(setup, patch, replicateKey);
      List<Double> key = key(setup, patch, state);
      if (kinds.size() < MOST_COMPARED || kinds.containsKey(key)) {
        kinds.merge(
            key,
            new PatchKind(patch, 1, state),
            (kind, one) -> kind.with(one, model.species().size()));
      }
    }
    return new ArrayList<>(kinds.values());
  }

  private static double[] start(TrialSetup setup, int patch, long replicateKey) {
    double[] state = new double[setup.pointModel().width()];
    setup.initialise(patch, replicateKey, state, 0);
    return state;
  }

  /** Whether each patch gets as many migrants as it sends, while all are alike. */
  private static boolean isBalanced(Space space) {
    double[] gains = new double[space.patches()];
    for (int patch = 0; patch < gains.length; patch++) {
      gains[patch] -= space.outflowWithLosses(patch);
      for (int link = 0; link < space.degree(patch); link++) {
        gains[space.neighbour(patch, link)] += space.weight(patch, link);
      }
    }
    return IntStream.range(0, gains.length)
        .allMatch(patch -> Math.abs(gains[patch]) <= 1e-9 * space.outflow(patch));
  }

  private PatchKind with(PatchKind one, int species) {
    for (int s = 0; s < species; s++) {
      start[s] += (one.start[s] - start[s]) / (share + 1);
    }
    return new PatchKind(Math.min(patch, one.patch), share + 1, start);
  }

  private static List<Double> key(TrialSetup setup, int patch, double[] state) {
    Model model = setup.model();
    List<Double> key = new ArrayList<>();
    for (int slot = 0; slot < state.length; slot++) {
      boolean rounded = slot < model.species().size() && model.space().patches() > MOST_LINKED;
      key.add(rounded ? Math.ceil(StrictMath.log10(1 + state[slot])) : state[slot]);
    }
    for (Intervention intervention : model.interventions()) {
      key.add(setup.pointModel().evaluate(intervention.where(), patch, 0, state, 0));
    }
    return key;
  }
}
