package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.PartialValue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The species from which an invasion's type can come back, such as its seeds or larvae. They
 * descend from it and lead back to it. Immigration and mutation from another type do not count, and
 * nor does a pool that types share, such as empty sites or susceptibles.
 */
public final class LifeStages {
  /** Of the stages that can bring a type back only together with others. */
  private static final int MOST_JOINT = 12;

  private final Model model;
  private final int type;
  private final List<Source> sources = new ArrayList<>();

  /** The type, and the species that it can give rise to without any other type. */
  private final BitSet descendants = new BitSet();

  /** The least sets of species that keep it alive. */
  private final List<BitSet> enough = new ArrayList<>();

  /**
   * Something that adds to species, unless its amount is 0 or a species that it uses up is absent.
   */
  private record Source(Expression amount, int[] used, int[] made) {
    boolean acts(BitSet absent) {
      return IntStream.of(used).noneMatch(absent::get) && value(amount, absent) != 0;
    }

    boolean needs(BitSet species) {
      return !acts(species) && acts(new BitSet());
    }

    boolean makes(BitSet species) {
      return IntStream.of(made).anyMatch(species::get);
    }

    private static double value(Expression formula, BitSet absent) {
      return PartialValue.of(
          formula,
          leaf ->
              leaf.unprimed() instanceof Expression.Gathered sum
                  ? 0 * (value(sum.term(), absent) == 0 ? 1 : Double.NaN)
                  : leaf.unprimed() instanceof Expression.Slot slot && absent.get(slot.index())
                      ? 0
                      : Double.NaN);
    }
  }

  /**
   * @throws InputException if it cannot be told when the type is gone
   */
  public LifeStages(Model whole, int type) {
    model = whole.written();
    this.type = type;
    for (Reaction reaction :
        model.population() instanceof ReactionNetwork network
            ? network.reactions()
            : List.<Reaction>of()) {
      List<Reaction.Change> changes =
          Stream.concat(reaction.changes().stream(), reaction.across().orElse(List.of()).stream())
              .toList();
      sources.add(
          new Source(
              reaction.propensity(),
              changes.stream()
                  .filter(c -> c.amount() < 0)
                  .mapToInt(Reaction.Change::species)
                  .toArray(),
              changes.stream()
                  .filter(c -> c.amount() > 0)
                  .mapToInt(Reaction.Change::species)
                  .toArray()));
    }
    model.interventions().stream()
        .flatMap(one -> one.set().stream())
        .filter(set -> set.target() instanceof Expression.Slot)
        .forEach(
            set ->
                sources.add(
                    new Source(
                        set.value(),
                        new int[0],
                        new int[] {((Expression.Slot) set.target()).index()})));
    descendants.or(descendantsOf(type, new BitSet()));
    if (sources.stream()
        .anyMatch(
            source ->
                source.makes(descendants)
                    && source.acts(only(type))
                    && source.needs(descendants))) {
      descendants.and(descendantsOf(type, pools()));
    }
    sources.removeIf(source -> source.acts(descendants));
    findEnough();
  }

  /** Its descendants that another type both leaves behind and lives on. */
  private BitSet pools() {
    BitSet pools = new BitSet();
    for (int other : model.types()) {
      BitSet theirs = other == type ? new BitSet() : descendantsOf(other, new BitSet());
      BitSet theirsAlone = (BitSet) theirs.clone();
      theirsAlone.andNot(descendants);
      theirs.and(descendants);
      theirs.stream()
          .filter(
              shared ->
                  sources.stream()
                      .anyMatch(
                          source ->
                              source.needs(only(shared))
                                  && (source.makes(theirsAlone) || source.needs(only(other)))))
          .forEach(pools::set);
    }
    return pools;
  }

  private BitSet descendantsOf(int ancestor, BitSet pools) {
    BitSet found = only(ancestor);
    for (int known = 0; known < found.cardinality(); ) {
      known = found.cardinality();
      sources.stream()
          .filter(source -> source.needs(found))
          .flatMapToInt(source -> IntStream.of(source.made))
          .filter(made -> !model.types().contains(made) && !pools.get(made))
          .forEach(found::set);
    }
    return found;
  }

  private void findEnough() {
    descendants.stream().mapToObj(LifeStages::only).filter(this::restores).forEach(enough::add);
    BitSet rest = (BitSet) descendants.clone();
    enough.forEach(rest::andNot);
    if (!restores(rest)) {
      return;
    }
    int[] joint = rest.stream().toArray();
    if (joint.length > MOST_JOINT) {
      throw new InputException(
          "invasion.types: it cannot be told when "
              + model.species().get(type)
              + " is lost, as many species can bring it back together; use initial and outcomes");
    }
    for (int chosen = 1; chosen < 1 << joint.length; chosen++) {
      BitSet some = only(BitSet.valueOf(new long[] {chosen}).stream().map(i -> joint[i]).toArray());
      if (enough.stream().noneMatch(less -> less.stream().allMatch(some::get)) && restores(some)) {
        enough.add(some);
      }
    }
  }

  private static BitSet only(int... species) {
    BitSet set = new BitSet();
    IntStream.of(species).forEach(set::set);
    return set;
  }

  /** Whether the type can arise while these are all that is left of its descendants. */
  private boolean restores(BitSet present) {
    BitSet absent = (BitSet) descendants.clone();
    absent.andNot(present);
    for (int known = Integer.MAX_VALUE; absent.get(type) && absent.cardinality() < known; ) {
      known = absent.cardinality();
      sources.stream()
          .filter(source -> source.acts(absent))
          .flatMapToInt(source -> IntStream.of(source.made))
          .forEach(absent::clear);
    }
    return !absent.get(type);
  }

  /** The type, and each other species that alone can bring it back. */
  public int[] stages() {
    return enough.stream()
        .filter(set -> set.cardinality() == 1)
        .mapToInt(set -> set.nextSetBit(0))
        .toArray();
  }

  /** Whether anything but the type itself can. */
  public boolean any() {
    return enough.size() > 1;
  }

  /** The condition on the totals that nothing is left of it. */
  public Expression gone() {
    return enough.stream()
        .map(
            set ->
                set.stream()
                    .<Expression>mapToObj(
                        species ->
                            Operator.AT_MOST.of(
                                new Expression.Slot(species), Expression.Constant.ZERO))
                    .reduce(Operator.OR::of)
                    .orElseThrow())
        .reduce(Operator.AND::of)
        .orElseThrow();
  }
}
