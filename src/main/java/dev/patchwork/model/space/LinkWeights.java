package dev.patchwork.model.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Weights that are a formula on a link, and so may differ between sweep points and replicates. */
public final class LinkWeights {
  public static final double LARGEST = 1e100;

  private final Sites sites;
  private final Links links;
  private final Expression formula;
  private final String origin;

  /** The latest graph, and the parameters that it was made for. */
  private @Nullable Graph latest;

  private double[] madeFor = new double[0];

  /** {@code origin} is the formula's file, line and key. */
  public LinkWeights(Sites sites, Links links, Expression formula, String origin) {
    this.sites = sites;
    this.links = links;
    this.formula = formula;
    this.origin = origin;
  }

  public Expression formula() {
    return formula;
  }

  /** The parameters that the weights follow, directly or through others and the patches' rules. */
  public BitSet parameters(Model model) {
    BitSet read = new BitSet();
    Consumer<Expression> note =
        leaf -> {
          if (leaf.unprimed() instanceof Expression.Parameter p) {
            read.set(p.index());
          }
        };
    formula.forEachLeaf(note);
    for (int known = 0; known < read.cardinality(); ) {
      known = read.cardinality();
      for (int p = read.length() - 1; p >= 0; p = read.previousSetBit(p - 1)) {
        model.parameters().get(p).formula().forEachLeaf(note);
      }
      for (InitialState.Rule rule : model.initial().rules()) {
        for (Assignment set : rule.assignments()) {
          if (set.target() instanceof Expression.Parameter p && read.get(p.index())) {
            set.value().forEachLeaf(note);
            rule.where().forEachLeaf(note);
          }
        }
      }
    }
    return read;
  }

  public synchronized Graph graph(PointModel pointModel) {
    double[] values =
        parameters(pointModel.model()).stream()
            .mapToDouble(p -> pointModel.parameters()[p])
            .toArray();
    if (latest == null || !Arrays.equals(values, madeFor)) {
      latest = null;
      latest = Graph.of(sites, links, weights(pointModel));
      madeFor = values;
    }
    return latest;
  }

  private double[] weights(PointModel pointModel) {
    List<Expression> leaves = new ArrayList<>();
    Expression inSlots =
        formula.mapLeaves(
            leaf -> {
              if (leaf instanceof Expression.Constant) {
                return leaf;
              }
              if (!leaves.contains(leaf)) {
                leaves.add(leaf);
              }
              return new Expression.Slot(leaves.indexOf(leaf));
            });
    double[][] byPatch = atPatches(pointModel, leaves);
    double[] weights = new double[links.targets().length];
    double[] slots = new double[leaves.size()];
    Expression.Values values = leaf -> slots[((Expression.Slot) leaf).index()];
    for (int patch = 0; patch < sites.count(); patch++) {
      for (int link = links.first()[patch]; link < links.first()[patch + 1]; link++) {
        // Beyond an absorbing edge it is as here.
        int other = links.targets()[link] == Links.OUTSIDE ? patch : links.targets()[link];
        for (int i = 0; i < slots.length; i++) {
          slots[i] =
              leaves.get(i) instanceof Expression.LinkValue column
                  ? links.value(column.name(), sites, patch, link)
                  : byPatch[i][leaves.get(i) instanceof Expression.Primed ? other : patch];
        }
        weights[link] = inSlots.evaluate(values) + 0.0;
        if (!(weights[link] >= 0 && weights[link] <= LARGEST)) {
          throw refusal(pointModel, patch, other, link, weights[link]);
        }
      }
    }
    return weights;
  }

  private double[][] atPatches(PointModel pointModel, List<Expression> leaves) {
    double[][] byPatch = new double[leaves.size()][sites.count()];
    double[] state = new double[pointModel.width()];
    for (int patch = 0; patch < sites.count(); patch++) {
      pointModel.initialise(patch, state, 0);
      for (int i = 0; i < byPatch.length; i++) {
        Expression leaf = leaves.get(i).unprimed();
        byPatch[i][patch] =
            leaf instanceof Expression.LinkValue
                ? 0
                : pointModel.evaluate(leaf, patch, 0, state, 0);
      }
    }
    return byPatch;
  }

  private InputException refusal(PointModel pointModel, int from, int to, int link, double weight) {
    Model model = pointModel.model();
    StringBuilder text =
        new StringBuilder(
            "%s: must be from 0 to %s, but is %s on the link from %s to %s"
                .formatted(
                    origin,
                    NumberText.exact(LARGEST),
                    NumberText.rounded(weight, 6),
                    model.space().name(from),
                    model.space().name(to)));
    if (formula.anyLeaf(new Expression.LinkValue(Links.DISTANCE)::equals)) {
      text.append(", whose distance is ")
          .append(NumberText.rounded(links.value(Links.DISTANCE, sites, from, link), 6));
    }
    text.append(pointModel.values().describe());
    return new InputException(text.toString().replaceAll("\\p{Cc}", " "));
  }
}
