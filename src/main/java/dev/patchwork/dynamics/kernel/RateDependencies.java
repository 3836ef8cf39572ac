package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.SharedTerms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which rates and {@link SharedTerms shared terms} of a large model follow from which counts. */
public final class RateDependencies {
  public final SharedTerms shared;

  /** The channels, with the shared terms as slots. */
  public final List<EventChannel> channels;

  /** For each species: the channels that name it, and the terms that follow from it, ascending. */
  public final int[][] directReaders;

  public final int[][] termsOfSpecies;

  /** For each term, the channels that name it. */
  public final int[][] termReaders;

  /** For each channel, the terms that it follows from, ascending. */
  public final int[][] termsOfChannel;

  /** The terms get the slots from {@code firstSlot} on. */
  public RateDependencies(KernelModel model, int firstSlot) {
    shared = SharedTerms.of(model.channels.stream().map(EventChannel::rate).toList(), firstSlot);
    channels =
        IntStream.range(0, model.channels.size())
            .mapToObj(k -> model.channels.get(k).withRate(shared.formulas().get(k)))
            .toList();
    directReaders = model.readersOf(channels.stream().map(EventChannel::guardedRate).toList());
    int terms = shared.terms().size();
    int[][] neededByTerms = new int[terms][];
    Arrays.setAll(neededByTerms, term -> shared.neededBy(shared.terms().get(term), neededByTerms));
    termsOfChannel =
        shared.formulas().stream()
            .map(rate -> shared.neededBy(rate, neededByTerms))
            .toArray(int[][]::new);
    termReaders = inverse(shared.formulas().stream().map(shared::readBy).toList(), terms);
    List<int[]> speciesOfTerms = new ArrayList<>();
    for (Expression term : shared.terms()) {
      IntStream through =
          IntStream.of(shared.readBy(term))
              .flatMap(inner -> IntStream.of(speciesOfTerms.get(inner)));
      speciesOfTerms.add(
          IntStream.concat(IntStream.of(model.speciesIn(term)), through).distinct().toArray());
    }
    termsOfSpecies = inverse(speciesOfTerms, model.species);
  }

  /** The channels whose rates follow from a species, some perhaps twice. */
  public IntStream readers(int species) {
    return IntStream.concat(
        IntStream.of(directReaders[species]),
        IntStream.of(termsOfSpecies[species]).flatMap(term -> IntStream.of(termReaders[term])));
  }

  /** For each species, the size of the formulas that are computed again when it changes. */
  public double[] readerNodes() {
    int[] rates =
        channels.stream().mapToInt(channel -> JavaSource.nodes(channel.guardedRate())).toArray();
    double[] terms = new double[termReaders.length];
    Arrays.setAll(
        terms,
        t ->
            JavaSource.nodes(shared.terms().get(t))
                + IntStream.of(termReaders[t]).mapToDouble(k -> rates[k]).sum());
    double[] nodes = new double[directReaders.length];
    Arrays.setAll(
        nodes,
        s ->
            IntStream.of(directReaders[s]).mapToDouble(k -> rates[k]).sum()
                + IntStream.of(termsOfSpecies[s]).mapToDouble(t -> terms[t]).sum());
    return nodes;
  }

  /** For each number under {@code size}, the places of the lists that hold it, ascending. */
  static int[][] inverse(List<int[]> lists, int size) {
    List<IntStream.Builder> holders = Stream.generate(IntStream::builder).limit(size).toList();
    for (int i = 0; i < lists.size(); i++) {
      for (int held : lists.get(i)) {
        holders.get(held).add(i);
      }
    }
    return holders.stream().map(found -> found.build().toArray()).toArray(int[][]::new);
  }
}
