package dev.patchwork.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.expression.GeneratedCodeSplitter.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.codehaus.janino.SimpleCompiler;
import org.codehaus.janino.util.ClassFile;
import org.junit.jupiter.api.Test;

class GeneratedCodeSplitterTest {
  private static final int JIT_LIMIT = 8000;

  private static Expression random(SplittableRandom random, int nodes) {
    if (nodes <= 1) {
      return random.nextBoolean()
          ? new Expression.Constant(random.nextDouble())
          : new Expression.Slot(40_000 + random.nextInt(20_000));
    }
    List<Operator> operators =
        List.of(
            Operator.ADD,
            Operator.MULTIPLY,
            Operator.SUBTRACT,
            Operator.LESS,
            Operator.AND,
            Operator.OR);
    int left = random.nextInt(1, nodes);
    return operators
        .get(random.nextInt(operators.size()))
        .of(random(random, left), random(random, nodes - 1 - left));
  }

  /** Some 33,000 different numbers need more constants than one class has. */
  @Test
  void largeFormulasGiveTheInterpretersBitsInMethodsThatTheJitTakes() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    List<Expression> formulas =
        Stream.concat(
                Stream.generate(() -> random(random, 1500)).limit(5),
                random.doubles(33_000).mapToObj(Expression.Constant::new))
            .toList();
    double[] state = random.doubles(60_000).toArray();
    double[] values = new double[formulas.size()];
    CompiledFormulas.compile(formulas).evaluate(state, 0, state, values);
    assertThat(values)
        .containsExactly(
            formulas.stream().mapToDouble(formula -> formula.evaluate(state, 0, state)).toArray());

    GeneratedCodeSplitter methods = new GeneratedCodeSplitter("double[] v, int o, double[] p");
    List<Code> conditions = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      conditions.add(methods.condition(random(random, i < 5 ? 1500 : i < 50 ? 160 : 3)));
    }
    methods.any(conditions);
    methods.sequence(conditions.stream().map(code -> code.within("if (", ") v[o]++;")).toList());
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.cook("class Generated {" + methods.members() + "}");
    assertThat(
            Stream.of(compiler.getClassFiles())
                .flatMap(file -> file.methodInfos.stream())
                .flatMap(method -> Stream.of(method.getAttributes()))
                .filter(ClassFile.CodeAttribute.class::isInstance)
                .map(code -> ((ClassFile.CodeAttribute) code).code.length))
        .hasSizeGreaterThan(50)
        .allMatch(length -> length < JIT_LIMIT);
  }
}
