package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.model.Lottery;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the {@code lottery} block. */
public final class LotteryReader {
  private final ReaderContext context;

  public LotteryReader(ReaderContext context) {
    this.context = context;
  }

  public Lottery read(ConfigNode block) {
    Range size = context.method().wholeCounts() ? Range.WHOLE_POSITIVE : Range.POSITIVE;
    String propagules =
        block.get("propagules").choice("scattered", List.of("scattered", "targeted"));
    return new Lottery(
        formula(block.get("territories"), size),
        Lottery.Propagules.valueOf(propagules.toUpperCase(Locale.ROOT)),
        block.get("juvenile-mortality").flag(),
        block.get("types").items().stream().map(this::type).toList(),
        mutation(block.get("mutation")));
  }

  private Lottery.Type type(ConfigNode item) {
    return new Lottery.Type(
        item.get("name").text(""),
        formula(item.get("b"), Range.NOT_NEGATIVE),
        formula(item.get("c"), Range.POSITIVE),
        formula(item.get("d"), Range.PROBABILITY));
  }

  private Optional<Lottery.Mutation> mutation(ConfigNode block) {
    if (block.entries().isEmpty()) {
      return Optional.empty();
    }
    if (!context.method().wholeCounts()) {
      block.reject("needs run.method = exact, because mutants arise by chance");
    }
    return Optional.of(
        new Lottery.Mutation(trait(block.get("b")), trait(block.get("c")), trait(block.get("d"))));
  }

  private Lottery.Trait trait(ConfigNode block) {
    if (!block.present()) {
      return new Lottery.Trait(Constant.ZERO, Constant.ONE);
    }
    return new Lottery.Trait(
        formula(block.get("rate"), Range.PROBABILITY), formula(block.get("step"), Range.POSITIVE));
  }

  private Expression formula(ConfigNode node, Range range) {
    return context.formula(node, Sees.TIME, range);
  }
}
