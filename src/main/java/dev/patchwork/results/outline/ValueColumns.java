package dev.patchwork.results.outline;

import dev.patchwork.model.Family;
import java.util.List;
import java.util.stream.Stream;

/**
 * The tables' columns of counts and of what follows from them.
 *
 * @param competitors the places of an invasion's types, or else of the species that breed
 * @param environment the species of environment.csv
 */
public record ValueColumns(
    List<String> species,
    List<String> derived,
    List<String> observables,
    List<Family> families,
    List<Integer> competitors,
    List<String> environment) {

  /** Those that every patch has: the species, then the quantities derived from them. */
  public List<String> ofPatches() {
    return Stream.concat(species.stream(), derived.stream()).toList();
  }

  /** Those and then the observables. */
  public List<String> ofTotals() {
    return Stream.concat(ofPatches().stream(), observables.stream()).toList();
  }
}
