package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.steps.Paces.Kind;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the {@link Paces} of a block's patches. It draws nothing, and changes nothing. Each
 * patch is also tried with one more of every species, so that a migrant's or mutant's future
 * counts.
 */
public final class StepGauge {
  private final StepNeeds needs;
  private final Model model;
  private final int[] patches;
  private final int species;
  private final int[] movers;
  private final PatchMotion motion;
  private final @Nullable ReactionSteps reactions;
  private final double[] state;
  private final double[] other;

  /**
   * Each mover's drift and flux in the patch in hand, and the share of its variance that hops make.
   */
  private final double[] drifts;

  private final double[] fluxes;
  private final double[] shares;
  private double[] maxima = new double[0];

  public StepGauge(StepNeeds needs, int[] patches) {
    this.needs = needs;
    this.patches = patches;
    model = needs.setup.model();
    species = model.species().size();
    movers = IntStream.range(0, species).filter(s -> needs.hops && model.moves(s)).toArray();
    motion = new PatchMotion(needs);
    reactions = needs.reactions ? new ReactionSteps(needs) : null;
    state = new double[needs.setup.pointModel().width()];
    other = new double[state.length];
    drifts = new double[species];
    fluxes = new double[species];
    shares = new double[species];
  }

  /** For rates that read the time, over all the stretch from one time to another. */
  public Paces measure(double[] states, int stride, double from, double to) {
    maxima = new double[Paces.KINDS + (needs.strict ? Paces.ROW * species : 0)];
    double[] rows = new double[patches.length * needs.watched.length * Paces.ROW];
    motion.during(from, to);
    for (int index = 0; index < patches.length; index++) {
      System.arraycopy(states, index * stride, state, 0, state.length);
      for (int s = 0; s < species; s++) {
        state[s] = Math.max(0, state[s]);
      }
      double outflow = model.space().outflow(patches[index]);
      note(state, outflow);
      for (int i = 0; i < needs.watched.length; i++) {
        share(
            needs.watched[i], patches[index], rows, (index * needs.watched.length + i) * Paces.ROW);
      }
      if (reactions != null) {
        raise(Kind.STEPS, reactions.needed(state, motion, from, to));
        raise(Kind.CYCLING, reactions.slopes.cycling());
        raise(Kind.SCARCE, reactions.scarce(state, motion, false) + 1);
        raise(
            Kind.HINGING,
            needs.watched.length == 0 ? 0 : reactions.scarce(state, motion, !needs.windows) + 1);
      }
      if (needs.windows || reactions == null) {
        note(scaled(1, 1), outflow);
      }
      if (needs.sharp) {
        noteResponse(outflow);
      }
      for (int side = -1; side <= 1 && needs.hops && model.movementReadsCounts(); side += 2) {
        // Counts change by less before the next look.
        motion.at(scaled(1 + side * 4 * Math.min(0.2, needs.tolerance), side + 1));
        noteHops(state, outflow);
      }
    }
    return new Paces(maxima, rows);
  }

  private double[] scaled(double factor, double more) {
    System.arraycopy(state, 0, other, 0, state.length);
    for (int s = 0; s < species; s++) {
      other[s] = factor * state[s] + more;
    }
    return other;
  }

  private void note(double[] counts, double outflow) {
    motion.at(counts);
    for (int s = 0; s < species; s++) {
      double share = 1 / Math.max(1, counts[s]);
      if (!needs.passive.get(s)) {
        raise(Kind.CHANGE, Math.max(motion.speed(s), motion.noise[s] * share) * share);
      }
      raise(Kind.TURNOVER, motion.noise[s] * share);
      raise(s, 0, needs.lagging ? motion.noise[s] : 0);
      raise(s, 2, share);
    }
    for (int s : movers) {
      raise(Kind.DECLINE, -motion.lowest[s] / Math.max(1, counts[s]));
    }
    noteHops(counts, outflow);
  }

  /** By slopes to both sides, over the root of each mover's count and over the root of that. */
  private void noteResponse(double outflow) {
    motion.at(state);
    for (int s : movers) {
      drifts[s] = motion.highest[s];
      fluxes[s] = state[s] * motion.most[needs.rateLaws.movement(s)] * outflow;
      shares[s] = 2 * fluxes[s] / (2 * fluxes[s] + motion.noise[s]);
    }
    for (int probe = 0; probe < 4; probe++) {
      scaled(1, 0);
      for (int s : movers) {
        double step = Math.ceil(Math.sqrt(probe < 2 ? state[s] : Math.sqrt(state[s])));
        other[s] = Math.max(0, state[s] + (probe % 2 == 0 ? step : -step));
      }
      motion.at(other);
      for (int s : movers) {
        double flux = other[s] * motion.most[needs.rateLaws.movement(s)] * outflow;
        double own = needs.passive.get(s) ? 0 : shares[s] * Math.abs(motion.highest[s] - drifts[s]);
        double steered = model.movementReadsCounts() ? Math.abs(flux - fluxes[s]) : 0;
        raise(Kind.RESPONSE, (own + steered) / Math.abs(other[s] - state[s]));
      }
    }
  }

  private void noteHops(double[] counts, double outflow) {
    for (int s : movers) {
      double most = motion.most[needs.rateLaws.movement(s)] * outflow;
      double least = motion.least[needs.rateLaws.movement(s)] * outflow;
      raise(Kind.HOPS, most);
      raise(Kind.ACTIVE_HOPS, needs.passive.get(s) ? 0 : most);
      raise(s, 0, most * counts[s]);
      raise(s, 1, most > 2 * least ? most * counts[s] : 0);
    }
  }

  /** Writes a patch's row for one of the totals, by the slopes of its share. */
  private void share(int slot, int patch, double[] rows, int at) {
    double base = slot < species ? 0 : term(slot, patch, state);
    for (int s = slot < species ? slot : 0; s < (slot < species ? slot + 1 : species); s++) {
      double slope = 1;
      if (slot >= species) {
        scaled(1, 0)[s]++;
        slope = term(slot, patch, other) - base;
      }
      if (Double.isFinite(slope)) {
        rows[at] += slope * (slope > 0 ? motion.lowest[s] : motion.highest[s]);
        rows[at + 1] += slope * (slope > 0 ? motion.highest[s] : motion.lowest[s]);
        rows[at + 2] += slope * slope * motion.noise[s];
      }
    }
  }

  private double term(int slot, int patch, double[] counts) {
    Expression formula =
        slot < model.firstPatchTerm()
            ? model.population().derived().get(slot - species).formula()
            : needs.setup.patchTerm(slot);
    return needs.setup.pointModel().evaluate(formula, patch, 0, counts, 0);
  }

  private void raise(Kind kind, double value) {
    raise(kind.ordinal(), value);
  }

  private void raise(int ofSpecies, int entry, double value) {
    if (needs.strict) {
      raise(Paces.KINDS + Paces.ROW * ofSpecies + entry, value);
    }
  }

  private void raise(int at, double value) {
    if (value > maxima[at] && value <= Double.MAX_VALUE) {
      maxima[at] = value;
    }
  }
}
