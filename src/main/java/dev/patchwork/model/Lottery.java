package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Types that compete for territories in discrete generations. Formulas are in parameters. */
public record Lottery(
    Expression territories,
    Propagules propagules,
    boolean juvenileMortality,
    List<Type> types,
    Optional<Mutation> mutation)
    implements PopulationModel {
  /** The value columns of traits.csv. */
  public static final List<String> TRAIT_COLUMNS =
      List.of("b_mean", "c_mean", "d_mean", "density", "variants");

  public enum Propagules {
    /** m = b·n·U/T. */
    SCATTERED,
    /** m = b·n. */
    TARGETED
  }

  public record Type(String name, Expression b, Expression c, Expression d) {}

  public record Mutation(Trait b, Trait c, Trait d) {}

  /** With probability {@code rate} a recruit's trait is multiplied or divided by 1 + step. */
  public record Trait(Expression rate, Expression step) {}

  @Override
  public List<String> species() {
    return types.stream().map(Type::name).toList();
  }

  @Override
  public List<Definition> derived() {
    return List.of();
  }

  @Override
  public Stream<Expression> formulas() {
    return Stream.of(
            Stream.of(territories),
            types.stream().flatMap(type -> Stream.of(type.b(), type.c(), type.d())),
            mutation.stream()
                .flatMap(m -> Stream.of(m.b(), m.c(), m.d()))
                .flatMap(trait -> Stream.of(trait.rate(), trait.step())))
        .flatMap(part -> part);
  }

  @Override
  public boolean inGenerations() {
    return true;
  }
}
