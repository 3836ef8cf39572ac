package dev.patchwork.scenario.indices;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Writes a template out, or computes it, for the indices' present values. */
final class TemplateWriter {
  private final IndexBindings bindings;
  private final Declarations declared;
  private final IdentityHashMap<Template, Expression> parsed = new IdentityHashMap<>();

  TemplateWriter(IndexBindings bindings, Declarations declared) {
    this.bindings = bindings;
    this.declared = declared;
  }

  /** About the most names and numbers that it is written out to, for each combination. */
  double size(Template template) throws SyntaxException {
    double size = 0;
    for (Template.Part part : template.parts()) {
      if (part instanceof Template.Sum sum) {
        size += IndexBindings.combinations(over(sum)) * size(sum.term());
      } else if (part instanceof Template.Text text) {
        size += text.text().length() / 8.0;
      } else {
        size++;
      }
    }
    return size;
  }

  String text(Template template) throws SyntaxException {
    StringBuilder text = new StringBuilder();
    write(template, text);
    return text.toString();
  }

  private void write(Template template, StringBuilder out) throws SyntaxException {
    for (Template.Part part : template.parts()) {
      if (part instanceof Template.Text text) {
        out.append(text.text());
      } else if (part instanceof Template.Member member) {
        out.append(declared.existing(member.family(), name(member)));
      } else if (part instanceof Template.Sum sum) {
        int start = out.append('(').length();
        forEachTerm(
            sum,
            () -> {
              write(sum.term(), out.append(out.length() > start ? " + (" : "("));
              out.append(')');
            });
        out.append(out.length() > start ? ")" : "0)");
      } else if (part instanceof Template.Name name) {
        OptionalDouble value = indexValue(name);
        String number = value.isPresent() ? NumberText.exact(value.getAsDouble()) : name.name();
        out.append(number.startsWith("-") ? "(" + number + ")" : number);
      }
    }
  }

  /** Such as X_3, whether or not there is one. */
  String name(Template.Member member) throws SyntaxException {
    StringBuilder name = new StringBuilder(member.family());
    for (int i = 0; i < member.subscripts().size(); i++) {
      name.append('_')
          .append(label(member.subscripts().get(i), declared.words(member.family(), i)));
    }
    return name.toString();
  }

  private String label(Template subscript, List<String> familyWords) throws SyntaxException {
    if (subscript.alone() instanceof Template.Name name) {
      Index index = name.quoted() ? null : bindings.all().get(name.name());
      if (index != null) {
        return index.labels().get(bindings.place(index));
      }
      if (bindings.withWord(name.name()).isPresent()) {
        return name.name();
      }
    }
    double value = value(subscript);
    if (value != Math.rint(value) || Double.isInfinite(value)) {
      throw new SyntaxException("a subscript must be whole, not " + NumberText.exact(value));
    }
    boolean isWord = value >= 1 && value <= familyWords.size();
    return isWord ? familyWords.get((int) value - 1) : Index.label(value + 0.0);
  }

  /** For a subscript, a time or a condition, which are computed once and for all. */
  double value(Template template) throws SyntaxException {
    Expression formula = parsed.get(template);
    if (formula == null) {
      formula = parse(template);
      parsed.put(template, formula);
    }
    return evaluate(formula, template);
  }

  /** Each part but plain text becomes the slot of its place. */
  private static Expression parse(Template template) throws SyntaxException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < template.parts().size(); i++) {
      text.append(
          template.parts().get(i) instanceof Template.Text plain ? plain.text() : " _" + i + " ");
    }
    try {
      return FormulaParser.parse(
          text.toString(), name -> new Expression.Slot(Integer.parseInt(name.substring(1))));
    } catch (SyntaxException e) {
      throw new SyntaxException(e.reason().replaceAll("'_\\d+'", "a name"));
    }
  }

  /** Leaves out what &&, || and if rule out, which may name a member that does not exist. */
  private double evaluate(Expression formula, Template template) throws SyntaxException {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula instanceof Expression.Slot slot
          ? value(template.parts().get(slot.index()))
          : ((Expression.Constant) formula).value();
    }
    Operator operator = apply.operator();
    double first = evaluate(apply.operand(0), template);
    if (operator == Operator.IF) {
      return evaluate(apply.operand(first != 0 ? 1 : 2), template);
    }
    boolean decided =
        (operator == Operator.AND && first == 0) || (operator == Operator.OR && first != 0);
    return operator.compute(
        first, decided || operator.arity() == 1 ? 0 : evaluate(apply.operand(1), template), 0);
  }

  private double value(Template.Part part) throws SyntaxException {
    if (part instanceof Template.Member member) {
      return declared.parameter(declared.existing(member.family(), name(member)));
    }
    if (part instanceof Template.Sum sum) {
      double[] total = {0};
      forEachTerm(sum, () -> total[0] += value(sum.term()));
      return total[0];
    }
    Template.Name name = (Template.Name) part;
    OptionalDouble value = indexValue(name);
    return value.isPresent() ? value.getAsDouble() : declared.parameter(name.name());
  }

  /**
   * Of an index, or of one of an index's words. A name of the user's wins over an unquoted word.
   */
  private OptionalDouble indexValue(Template.Name name) throws SyntaxException {
    Index index = name.quoted() ? null : bindings.all().get(name.name());
    if (index != null) {
      return OptionalDouble.of(index.values()[bindings.place(index)]);
    }
    if (!name.quoted() && declared.has(name.name())) {
      return OptionalDouble.empty();
    }
    Optional<Index> listing = bindings.withWord(name.name());
    if (listing.isEmpty() && name.quoted()) {
      throw new SyntaxException("no index has the word '" + name.name() + "'");
    }
    return listing.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(listing.get().words().indexOf(name.name()) + 1.0);
  }

  private void forEachTerm(Template.Sum sum, IndexBindings.Visit visit) throws SyntaxException {
    bindings.forEach(
        over(sum),
        () -> {
          if (sum.condition().isEmpty() || value(sum.condition().get()) != 0) {
            visit.run();
          }
        });
  }

  private List<Index> over(Template.Sum sum) throws SyntaxException {
    List<Index> over = new ArrayList<>();
    for (String name : sum.over()) {
      over.add(bindings.named(name));
    }
    return over;
  }
}
