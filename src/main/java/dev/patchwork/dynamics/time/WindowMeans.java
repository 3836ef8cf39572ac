package dev.patchwork.dynamics.time;

import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Interval;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.time.TimeSlots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The means of rates over a window, for the methods that take steps. It is the midpoint rule on
 * pieces that are halved until bounds show that they hide nothing, so a pulse counts in full
 * however short it is. For one thread.
 */
public final class WindowMeans {
  /**
   * In a piece, a term changes by at most this share of itself, or else hides at most this share of
   * its integral.
   */
  private static final double LEVEL = 0.02;

  private static final double HIDDEN = 1e-3;

  private static final int MOST_PIECES = 4096;

  private final TimeSlots time;
  private final CompiledFormulas compiled;
  private final double[] parameters;
  private final double until;
  private final int terms;
  private final TimeBounds termBounds;
  private final TimeBounds rateBounds;
  private final double[] values;
  private List<Piece> pieces = List.of();

  /** With each term's least and greatest value. */
  private record Piece(double from, double to, double[] lows, double[] highs) {
    double middle() {
      return from + (to - from) / 2;
    }
  }

  /** For localised rates, and the same compiled. */
  public WindowMeans(PointModel pointModel, List<Expression> rates, CompiledFormulas compiled) {
    this.compiled = compiled;
    time = pointModel.timeSlots();
    parameters = pointModel.parameters();
    until = pointModel.model().until();
    TimeTerms found = new TimeTerms(pointModel, Expression.Slot::new);
    rates.forEach(found::replace);
    terms = found.all().size();
    termBounds = new TimeBounds(time, found.all(), parameters);
    rateBounds = new TimeBounds(time, rates, parameters);
    values = new double[rates.size()];
  }

  /** For when the parameters have changed. */
  public void forget() {
    pieces = List.of();
  }

  /**
   * Writes each rate's mean. One that is negative or undefined somewhere keeps that value, and the
   * state's time is left there.
   */
  public void evaluate(double from, double to, double[] state, int offset, double[] means) {
    if (pieces.isEmpty()
        || !termBounds.readsOnlyTime()
        || pieces.get(0).from != from
        || pieces.get(pieces.size() - 1).to != to) {
      divide(from, to, state, offset);
    }
    Arrays.fill(means, 0, values.length, 0);
    double invalid = Double.NaN;
    for (Piece piece : pieces) {
      time.write(piece.middle(), state, offset);
      compiled.evaluate(state, offset, parameters, values);
      double share = pieces.size() == 1 ? 1 : (piece.to - piece.from) / (to - from);
      for (int r = 0; r < values.length; r++) {
        if (values[r] >= 0) {
          means[r] += means[r] >= 0 ? share * values[r] : 0;
        } else if (means[r] >= 0 && piece.middle() <= until) {
          means[r] = values[r];
          invalid = Double.isNaN(invalid) ? piece.middle() : invalid;
        }
      }
    }
    if (!Double.isNaN(invalid)) {
      time.write(invalid, state, offset);
    }
  }

  /** The number of pieces in the last window. */
  public int pieces() {
    return pieces.size();
  }

  /** Whether a rate may be other than 0 at any time from this one on. */
  public boolean mayAct(int rate, double from, double[] state, int offset) {
    rateBounds.during(from, TimeBounds.FOREVER, state, offset);
    Interval bounds = rateBounds.of(rate);
    return !(bounds.low() == 0 && bounds.high() == 0);
  }

  private void divide(double from, double to, double[] state, int offset) {
    pieces = List.of(piece(from, to, state, offset));
    for (int before = 0; pieces.size() > before && pieces.size() < MOST_PIECES; ) {
      before = pieces.size();
      double[] integrals = new double[terms];
      for (Piece piece : pieces) {
        for (int t = 0; t < terms; t++) {
          integrals[t] += least(piece, t) * (piece.to - piece.from);
        }
      }
      List<Piece> finer = new ArrayList<>();
      for (Piece piece : pieces) {
        if (isResolved(piece, integrals, to - from)) {
          finer.add(piece);
        } else {
          finer.add(piece(piece.from, piece.middle(), state, offset));
          finer.add(piece(piece.middle(), piece.to, state, offset));
        }
      }
      pieces = finer;
    }
  }

  private boolean isResolved(Piece piece, double[] integrals, double window) {
    double length = piece.to - piece.from;
    for (int t = 0; t < terms && length > Math.max(0x1p-60 * window, 2 * Math.ulp(piece.to)); t++) {
      double spread = piece.highs[t] - piece.lows[t];
      if (!(spread <= LEVEL * least(piece, t) || spread * length <= HIDDEN * integrals[t])) {
        return false;
      }
    }
    return true;
  }

  /** A term's least size in a piece; 0 if it may be undefined. */
  private static double least(Piece piece, int term) {
    return piece.lows[term] > 0 ? piece.lows[term] : piece.highs[term] < 0 ? -piece.highs[term] : 0;
  }

  private Piece piece(double from, double to, double[] state, int offset) {
    Piece piece = new Piece(from, to, new double[terms], new double[terms]);
    // Without its ends, where a jump changes no mean.
    boolean open = Math.nextUp(from) < to;
    termBounds.during(
        open ? Math.nextUp(from) : from, open ? Math.nextDown(to) : to, state, offset);
    for (int t = 0; t < terms; t++) {
      Interval bounds = termBounds.of(t);
      piece.lows[t] = bounds.low();
      piece.highs[t] = bounds.high();
    }
    return piece;
  }
}
