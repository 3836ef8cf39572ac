package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Orders named formulas so that each follows those that it uses. */
public final class FormulaOrder {
  private FormulaOrder() {}

  /** Otherwise they keep their order. Those defined through themselves are refused. */
  public static List<String> sorted(Map<String, ConfigNode> formulas) {
    Set<String> done = new LinkedHashSet<>();
    Map<String, Iterator<String>> open = new LinkedHashMap<>();
    Deque<String> stack = new ArrayDeque<>();
    for (String start : formulas.keySet()) {
      if (!done.contains(start)) {
        stack.push(start);
      }
      while (!stack.isEmpty()) {
        String name = stack.element();
        ConfigNode node = Objects.requireNonNull(formulas.get(name));
        Iterator<String> uses = open.computeIfAbsent(name, unused -> names(node).iterator());
        if (!uses.hasNext()) {
          open.remove(stack.pop());
          done.add(name);
          continue;
        }
        String used = uses.next();
        if (open.containsKey(used)) {
          List<String> path = new ArrayList<>(open.keySet());
          String cycle = String.join(" -> ", path.subList(path.indexOf(used), path.size()));
          node.reject("is defined through itself: " + name + " -> " + cycle);
        } else if (formulas.containsKey(used) && !done.contains(used)) {
          stack.push(used);
        }
      }
    }
    return List.copyOf(done);
  }

  /** A formula with bad syntax uses nothing; that is reported where it is read. */
  private static Set<String> names(ConfigNode formula) {
    return namesIn(formula.text("1")).orElse(Set.of());
  }

  /** Empty if the text is no formula. */
  static Optional<Set<String>> namesIn(String text) {
    Set<String> names = new LinkedHashSet<>();
    try {
      FormulaParser.parse(
          text,
          new FormulaParser.Names() {
            @Override
            public Expression meaning(String name) {
              names.add(name);
              return Expression.Constant.ONE;
            }

            @Override
            public Optional<Expression> withUnit(Expression term, String word) {
              return UnitOfTime.named(word).isPresent() || word.matches("(?i)m|months?")
                  ? Optional.of(term)
                  : Optional.empty();
            }

            @Override
            public Expression primed(Expression formula) {
              return formula;
            }

            @Override
            public Expression gathered(Expression term) {
              return term;
            }

            @Override
            public Expression named(String name) {
              return Expression.Constant.ONE;
            }

            @Override
            public Expression chance(String function) {
              return Expression.Place.CHANCE;
            }

            @Override
            public Expression overPatches(String function, Expression term) {
              return term;
            }
          });
      return Optional.of(names);
    } catch (SyntaxException e) {
      return Optional.empty();
    }
  }
}
