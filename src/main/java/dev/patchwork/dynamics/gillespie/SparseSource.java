package dev.patchwork.dynamics.gillespie;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Writes a {@link SparseKernel}'s rates, in methods small enough for the JIT compiler. */
final class SparseSource {
  private static final int CALLS_PER_METHOD = 256;

  private final Program program;
  private final int[][] readers;
  private final StringBuilder members = new StringBuilder();

  SparseSource(Program program) {
    this.program = program;
    List<Set<Integer>> found = new ArrayList<>();
    IntStream.range(0, program.species).forEach(s -> found.add(new TreeSet<>()));
    for (int k = 0; k < program.channels.size(); k++) {
      int channel = k;
      program.channels.get(k).guards().forEach(guard -> found.get(guard.species()).add(channel));
      program
          .channels
          .get(k)
          .rate()
          .forEachLeaf(
              leaf -> {
                if (leaf instanceof Expression.Slot slot && slot.index() < program.species) {
                  found.get(slot.index()).add(channel);
                }
              });
    }
    readers =
        found.stream()
            .map(set -> set.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
  }

  SumTree tree() {
    return new SumTree(program.cacheSlot, program.channels, readers);
  }

  String members() {
    for (int k = 0; k < program.channels.size(); k++) {
      String rate = program.channels.get(k).java(JavaSource::fromArrays);
      method(
          "static void r" + k,
          ", double[] p",
          "v[o + " + (program.cacheSlot + k) + "] = " + rate + ";");
    }
    method(
        "public void refreshAll",
        "",
        calls("all", IntStream.range(0, program.channels.size()).toArray()));
    StringBuilder groups = new StringBuilder();
    for (int first = 0; first < program.species; first += CALLS_PER_METHOD) {
      StringBuilder cases = new StringBuilder();
      for (int s = first; s < Math.min(program.species, first + CALLS_PER_METHOD); s++) {
        method("static void s" + s, ", double[] p", calls("s" + s, readers[s]));
        cases.append("case ").append(s).append(": s").append(s).append("(v, o, p); return;\n");
      }
      method("void group" + first, ", int s", "switch (s) {" + cases + "}");
      groups
          .append("case ")
          .append(first / CALLS_PER_METHOD)
          .append(": group")
          .append(first)
          .append("(v, o, s); return;\n");
    }
    method(
        "public void refresh", ", int s", "switch (s / " + CALLS_PER_METHOD + ") {" + groups + "}");
    any("alarm", program.alarms);
    any("decided", program.outcomes);
    return members.toString();
  }

  private String calls(String name, int[] channels) {
    if (channels.length <= CALLS_PER_METHOD) {
      return DirectSource.each(channels.length, i -> "r" + channels[i] + "(v, o, p);");
    }
    StringBuilder parts = new StringBuilder();
    for (int first = 0; first < channels.length; first += CALLS_PER_METHOD) {
      int[] part =
          Arrays.copyOfRange(channels, first, Math.min(channels.length, first + CALLS_PER_METHOD));
      method("static void " + name + "_" + first, ", double[] p", calls(name, part));
      parts.append(name).append('_').append(first).append("(v, o, p);");
    }
    return parts.toString();
  }

  private void any(String name, List<Expression> conditions) {
    for (int i = 0; i < conditions.size(); i++) {
      method(
          "boolean " + name + i,
          "",
          "return " + JavaSource.condition(conditions.get(i), JavaSource::fromArrays) + ";");
    }
    String tests =
        DirectSource.each(conditions.size(), i -> "if (" + name + i + "(v, o)) return true;");
    method("public boolean " + name, "", tests + "return false;");
  }

  private void method(String head, String moreParameters, String body) {
    members
        .append(head)
        .append("(double[] v, int o")
        .append(moreParameters)
        .append(") {")
        .append(body)
        .append("}\n");
  }
}
