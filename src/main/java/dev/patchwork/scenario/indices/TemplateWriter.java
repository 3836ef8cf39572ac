package dev.patchwork.scenario.indices;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.NameSuggestions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a template out, or computes it, for the indices' present values. */
final class TemplateWriter {
  private final IndexBindings bindings;
  private final Declarations declared;
  private final IdentityHashMap<Template, Expression> parsed = new IdentityHashMap<>();

  private final Set<String> warned = new HashSet<>();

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
    for (int place = 0; place < template.parts().size(); place++) {
      Template.Part part = template.parts().get(place);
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
        OptionalDouble value = indexValue(template, place, List.of());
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
          .append(label(member.subscripts().get(i), declared.index(member.family(), i)));
    }
    return name.toString();
  }

  private String label(Template subscript, Optional<Index> familyIndex) throws SyntaxException {
    List<String> familyWords = familyIndex.map(Index::words).orElse(List.of());
    if (subscript.alone() instanceof Template.Name name) {
      Index index = index(name);
      if (index != null) {
        familyIndex.ifPresent(own -> warnIfLeftBehind(index, own));
        return index.labels().get(bindings.place(index));
      }
      if (bindings.isWord(name.name())) {
        return name.name();
      }
      if (!declared.has(name.name())) {
        throw new SyntaxException(
            NameSuggestions.unknown("index or word", name.name(), bindings.vocabulary()));
      }
    }
    double value = value(subscript, familyWords);
    if (value != Math.rint(value) || Double.isInfinite(value)) {
      throw new SyntaxException("a subscript must be whole, not " + NumberText.exact(value));
    }
    boolean isWord = value >= 1 && value <= familyWords.size();
    return isWord ? familyWords.get((int) value - 1) : Index.label(value + 0.0);
  }

  /** A run folder's scenario has j = ${indices.i} written out, so there j no longer follows i. */
  private void warnIfLeftBehind(Index used, Index own) {
    if (own.isOverridden()
        && !used.isOverridden()
        && used.size() != own.size()
        && warned.add(used.name())) {
      used.node()
          .warn(
              "has "
                  + used.size()
                  + " values, but --set gives "
                  + own.name()
                  + " "
                  + own.size()
                  + ", and both are subscripts of one family; set it too if it should follow");
    }
  }

  /** For a time or a condition, which are computed once and for all. */
  double value(Template template) throws SyntaxException {
    return value(template, List.of());
  }

  /** Words count by their places in {@code words}, if they are there. */
  private double value(Template template, List<String> words) throws SyntaxException {
    Expression formula = parsed.get(template);
    if (formula == null) {
      formula = parse(template);
      parsed.put(template, formula);
    }
    return evaluate(formula, template, words);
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
  private double evaluate(Expression formula, Template template, List<String> words)
      throws SyntaxException {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula instanceof Expression.Slot slot
          ? value(template, slot.index(), words)
          : ((Expression.Constant) formula).value();
    }
    Operator operator = apply.operator();
    double first = evaluate(apply.operand(0), template, words);
    if (operator == Operator.IF) {
      return evaluate(apply.operand(first != 0 ? 1 : 2), template, words);
    }
    boolean decided =
        (operator == Operator.AND && first == 0) || (operator == Operator.OR && first != 0);
    return operator.compute(
        first,
        decided || operator.arity() == 1 ? 0 : evaluate(apply.operand(1), template, words),
        0);
  }

  private double value(Template template, int place, List<String> words) throws SyntaxException {
    Template.Part part = template.parts().get(place);
    if (part instanceof Template.Member member) {
      return declared.parameter(declared.existing(member.family(), name(member)));
    }
    if (part instanceof Template.Sum sum) {
      double[] total = {0};
      forEachTerm(sum, () -> total[0] += value(sum.term()));
      return total[0];
    }
    Template.Name name = (Template.Name) part;
    OptionalDouble value = indexValue(template, place, words);
    return value.isPresent() ? value.getAsDouble() : declared.parameter(name.name());
  }

  /**
   * Of the index or word at a place. A word counts by its place in the index that it is compared
   * with, and is 0 if it is not there. Elsewhere a name of the user's wins over an unquoted word.
   */
  private OptionalDouble indexValue(Template template, int place, List<String> words)
      throws SyntaxException {
    Template.Name name = (Template.Name) template.parts().get(place);
    Index index = index(name);
    if (index != null && index.words().isEmpty()) {
      return OptionalDouble.of(index.values()[bindings.place(index)]);
    }
    String word = index == null ? name.name() : index.labels().get(bindings.place(index));
    List<String> rivals = comparedWords(template, place, -1);
    rivals = rivals.isEmpty() && index == null ? comparedWords(template, place, 1) : rivals;
    if (rivals.contains(word) || (index != null && !rivals.isEmpty())) {
      return OptionalDouble.of(rivals.indexOf(word) + 1.0);
    }
    if (index == null && !name.quoted() && (declared.has(word) || !bindings.isWord(word))) {
      return OptionalDouble.empty();
    }
    if (index == null && !rivals.isEmpty()) {
      throw new SyntaxException(NameSuggestions.unknown("word", word, rivals));
    }
    if (words.contains(word)) {
      return OptionalDouble.of(words.indexOf(word) + 1.0);
    }
    return OptionalDouble.of(
        index == null ? bindings.number(word) : index.values()[bindings.place(index)]);
  }

  private List<String> comparedWords(Template template, int place, int side) {
    return template.comparedWith(place, side).map(this::index).map(Index::words).orElse(List.of());
  }

  private @Nullable Index index(Template.Name name) {
    return name.quoted() ? null : bindings.all().get(name.name());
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
