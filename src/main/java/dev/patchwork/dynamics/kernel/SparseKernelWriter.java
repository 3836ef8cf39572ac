package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.GeneratedCodeSplitter;
import dev.patchwork.expression.GeneratedCodeSplitter.Code;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a {@link SparseKernel}'s rates and conditions. */
final class SparseKernelWriter implements KernelFactory {
  private static final int CASES_PER_SWITCH = 256;

  private final KernelModel model;
  private final RateDependencies rates;
  private final SumTree tree;
  private final String source;
  private final GeneratedCodeSplitter methods =
      new GeneratedCodeSplitter("double[] v, int o, double[] p");

  SparseKernelWriter(KernelModel model, RateDependencies rates, SumTree tree) {
    this.model = model;
    this.rates = rates;
    this.tree = tree;
    source = members();
  }

  @Override
  public Kernel create() {
    SparseKernel kernel = JavaSource.instantiate(SparseKernel.class, source);
    kernel.shape(model, tree);
    return kernel.boundTo(model);
  }

  @Override
  public int stride() {
    return tree.end() + rates.shared.terms().size();
  }

  private String members() {
    List<Code> stores = IntStream.range(0, model.channels.size()).mapToObj(this::rate).toList();
    List<Code> terms = IntStream.range(0, rates.termReaders.length).mapToObj(this::term).toList();
    List<Code> afterTerms =
        Stream.of(rates.termReaders)
            .map(ks -> methods.statement(methods.sequence(picked(stores, ks).toList())))
            .toList();
    List<Code> alarms = model.alarms.stream().map(methods::condition).toList();
    int[][] alarmsBySpecies = model.readersOf(model.alarms);
    StringBuilder members = new StringBuilder();
    StringBuilder groups = new StringBuilder();
    for (int first = 0; first < model.species; first += CASES_PER_SWITCH) {
      StringBuilder cases = new StringBuilder();
      for (int s = first; s < Math.min(model.species, first + CASES_PER_SWITCH); s++) {
        int[] changed = rates.termsOfSpecies[s];
        Code refresh =
            methods.sequence(
                Stream.of(
                        picked(terms, changed),
                        picked(stores, rates.directReaders[s]),
                        picked(afterTerms, changed))
                    .flatMap(part -> part)
                    .toList());
        Code body =
            refresh.within(
                "",
                "return "
                    + methods
                        .any(IntStream.of(alarmsBySpecies[s]).mapToObj(alarms::get).toList())
                        .java()
                    + ";");
        cases.append("case " + s + ": return " + methods.call("boolean", body).java() + ";\n");
      }
      members.append(
          method("boolean group" + first, ", int s", "switch (s) {" + cases + "} return false;"));
      groups.append("case " + first / CASES_PER_SWITCH + ": return group" + first + "(v, o, s);\n");
    }
    Code decided = methods.any(model.outcomes.stream().map(methods::condition).toList());
    return members
        + method(
            "public boolean refresh",
            ", int s",
            "switch (s / " + CASES_PER_SWITCH + ") {" + groups + "} return false;")
        + method(
            "public void refreshAll",
            "",
            methods.sequence(Stream.concat(terms.stream(), stores.stream()).toList()).java())
        + method("public boolean alarm", "", "return " + methods.any(alarms).java() + ";")
        + method("public boolean decided", "", "return " + decided.java() + ";")
        + methods.members();
  }

  private static Stream<Code> picked(List<Code> all, int[] places) {
    return IntStream.of(places).mapToObj(all::get);
  }

  private Code term(int index) {
    Code value = methods.value(rates.shared.terms().get(index));
    return methods.statement(value.within("v[o + " + (tree.end() + index) + "] = ", ";"));
  }

  /** A statement that stores a channel's rate: zero if a count would go negative, NaN if it is. */
  private Code rate(int index) {
    EventChannel channel = rates.channels.get(index);
    Code rate = methods.value(channel.rate());
    rate = channel.signed() ? rate.within(Kernel.class.getName() + ".checked(", ")") : rate;
    if (!channel.guards().isEmpty()) {
      Code lacking =
          methods.any(
              channel.guards().stream()
                  .map(
                      guard ->
                          methods.condition(
                              Operator.LESS.of(
                                  new Expression.Slot(guard.species()),
                                  new Expression.Constant(-(double) guard.amount()))))
                  .toList());
      rate = new Code(lacking.java() + " ? 0.0 : " + rate.java(), lacking.nodes() + rate.nodes());
    }
    return methods.statement(rate.within("v[o + " + (model.cacheSlot + index) + "] = ", ";"));
  }

  private static String method(String head, String moreParameters, String body) {
    return head + "(double[] v, int o" + moreParameters + ") {" + body + "}\n";
  }
}
