package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.RateDependencies;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Interval;
import java.util.BitSet;

/**
 * Keeps a bracket round each of a patch's counts, and each channel's bounds within the brackets.
 *
 * <p>Brackets are halved until every channel is either surely 0 or has positive bounds within a
 * factor of {@link #SPREAD}. So no formula makes acceptance rare, a patch whose rates are all 0 has
 * no candidates, and a rate cannot turn negative or undefined unseen: on single values the bounds
 * are the rate itself.
 */
final class Brackets {
  private static final double SPREAD = 8;

  /** A bracket reaches at most this share of the count to either side, and one more. */
  private static final double REACH = 0.25;

  /** For more species at once, summing the whole tree is quicker. */
  private static final int FEW = 16;

  private final BracketModel tables;
  private final BoundsProgram.Machine machine;
  private final int first;
  private final double maxCount;

  /** The species whose brackets have changed since their readers were bounded. */
  private final int[] changed;

  private final boolean[] listed;
  private int waiting;

  /** Those whose readers are being bounded, and the shared terms that follow from them. */
  private final int[] round;

  private final BitSet staleTerms = new BitSet();
  private final RateDependencies dependencies;

  Brackets(BracketModel tables) {
    this.tables = tables;
    machine = tables.rateBounds.new Machine();
    first = tables.bracketSlot;
    maxCount = tables.model.maxCount();
    changed = new int[tables.model.species];
    listed = new boolean[tables.model.species];
    round = new int[changed.length];
    dependencies = tables.dependencies;
  }

  /**
   * Renews the brackets that a channel's changes have broken. False if a count is past its most.
   */
  boolean renew(double[] v, int o, int[] changes) {
    boolean allowed = true;
    for (int i = 0; i < changes.length; i += 2) {
      if (renew(v, o, changes[i])) {
        note(changes[i]);
        allowed &= v[o + changes[i]] <= maxCount;
      }
    }
    boundReaders(v, o);
    return allowed;
  }

  /**
   * The same for all counts. {@code afresh} bounds every channel, as a patch needs whose parameters
   * may have changed. Where nothing has changed, nothing does.
   */
  boolean renewAll(double[] v, int o, boolean afresh) {
    boolean allowed = true;
    for (int species = 0; species < changed.length; species++) {
      if (renew(v, o, species) && !afresh) {
        note(species);
      }
      allowed &= v[o + species] <= maxCount;
    }
    if (afresh) {
      for (int term = 0; term < tables.readByTerms.length; term++) {
        boundTerm(v, o, term);
      }
      for (int channel = 0; channel < tables.read.length; channel++) {
        bound(v, o, channel);
      }
      BoundTree.sum(v, o, tables.allNodes);
    }
    boundReaders(v, o);
    return allowed;
  }

  /** Returns whether the bracket was broken. One of NaN, as at the start, always is. */
  private boolean renew(double[] v, int o, int species) {
    double count = v[o + species];
    int at = o + first + 2 * species;
    if (count >= v[at] && count <= v[at + 1]) {
      return false;
    }
    double reach = reach(count, tables.readerNodes[species]);
    // A bracket that had to be narrow only doubles.
    double doubled = v[at + 1] - v[at] + 1;
    place(v, at, count, doubled < reach ? doubled : reach);
    return true;
  }

  /**
   * How far a new bracket reaches, for a count that formulas of this size read. A reach r lasts r²
   * changes and wastes r / count of the candidates, so r³ ≈ count × the cost of a bracket is best.
   */
  static double reach(double count, double readerNodes) {
    double candidatesPerBracket = 5 + readerNodes / 8;
    return Math.floor(Math.min(REACH * count, StrictMath.cbrt(candidatesPerBracket * count))) + 1;
  }

  /**
   * Zero has a bracket to itself, as most rates vanish there. Passing the most breaks a bracket.
   */
  private void place(double[] v, int at, double count, double reach) {
    boolean single = count == 0 || count > maxCount;
    v[at] = single ? count : Math.max(1, count - reach);
    v[at + 1] = single ? count : Math.min(maxCount, count + reach);
  }

  private void boundReaders(double[] v, int o) {
    while (waiting > 0) {
      int count = waiting;
      System.arraycopy(changed, 0, round, 0, count);
      waiting = 0;
      for (int i = 0; i < count; i++) {
        listed[round[i]] = false;
        for (int term : dependencies.termsOfSpecies[round[i]]) {
          staleTerms.set(term);
        }
      }
      for (int term = staleTerms.nextSetBit(0); term >= 0; term = staleTerms.nextSetBit(term + 1)) {
        boundTerm(v, o, term);
      }
      for (int i = 0; i < count; i++) {
        boundEach(v, o, dependencies.directReaders[round[i]]);
      }
      for (int term = staleTerms.nextSetBit(0); term >= 0; term = staleTerms.nextSetBit(term + 1)) {
        boundEach(v, o, dependencies.termReaders[term]);
      }
      staleTerms.clear();
      for (int i = 0; i < (count > FEW ? 1 : count); i++) {
        BoundTree.sum(v, o, count > FEW ? tables.allNodes : tables.nodes[round[i]]);
      }
    }
  }

  private void boundEach(double[] v, int o, int[] channels) {
    for (int channel : channels) {
      bound(v, o, channel);
    }
  }

  private void boundTerm(double[] v, int o, int term) {
    Interval bounds = machine.bounds(tables.read.length + term, v, o);
    v[o + tables.termBoundsSlot + 2 * term] = bounds.low();
    v[o + tables.termBoundsSlot + 2 * term + 1] = bounds.high();
  }

  /** Leaves an upper bound of NaN for a rate that is negative or not finite. */
  private void bound(double[] v, int o, int channel) {
    Interval rate = machine.bounds(channel, v, o);
    while (!isTight(rate.low(), rate.high()) && narrow(v, o, channel)) {
      rate = machine.bounds(channel, v, o);
    }
    double low = rate.low();
    double high = rate.high();
    if (!isTight(low, high)) {
      // All brackets are single values. Intervals cannot compare 0/0, but the rate may be valid.
      low = tables.rate(v, o, channel);
      high = low;
    }
    v[o + tables.lowerSlot + channel] = low;
    // Adding 0 turns −0 into 0.
    v[o + tables.tree.leaf(channel)] = isTight(low, high) ? high + 0.0 : Double.NaN;
  }

  private static boolean isTight(double low, double high) {
    return low >= 0 && high <= SPREAD * low && high <= Double.MAX_VALUE;
  }

  /** Halves the brackets that a channel reads. False if all are single values already. */
  private boolean narrow(double[] v, int o, int channel) {
    boolean narrowed = halve(v, o, tables.read[channel]);
    for (int term : dependencies.termsOfChannel[channel]) {
      narrowed |= halve(v, o, tables.readByTerms[term]);
    }
    for (int term : dependencies.termsOfChannel[channel]) {
      boundTerm(v, o, term);
    }
    return narrowed;
  }

  private boolean halve(double[] v, int o, int[] read) {
    boolean narrowed = false;
    for (int species : read) {
      int at = o + first + 2 * species;
      if (v[at] < v[at + 1]) {
        double count = v[o + species];
        double reach = Math.floor(Math.max(count - v[at], v[at + 1] - count) / 2);
        v[at] = Math.max(v[at], count - reach);
        v[at + 1] = Math.min(v[at + 1], count + reach);
        note(species);
        narrowed = true;
      }
    }
    return narrowed;
  }

  private void note(int species) {
    if (!listed[species]) {
      listed[species] = true;
      changed[waiting++] = species;
    }
  }
}
