package dev.patchwork.contract.reference;

import static dev.patchwork.contract.reference.Term.number;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A model as the suite describes it. The scenario's text and the reference both come from this. */
public final class ModelSpec {
  /** The individuals that one unit of a count stands for: 1 in a small model. */
  public final int scale;

  public final List<String> species = new ArrayList<>();
  public final Map<String, Term> parameters = new LinkedHashMap<>();
  public final List<ReactionSpec> reactions = new ArrayList<>();
  public final Map<String, Term> movement = new LinkedHashMap<>();
  public final Map<String, Term> initial = new LinkedHashMap<>();
  public final List<PatchRuleSpec> patchRules = new ArrayList<>();
  public final List<InterventionSpec> interventions = new ArrayList<>();
  public final Map<String, Threshold> outcomes = new LinkedHashMap<>();
  public final Map<String, List<Double>> sweep = new LinkedHashMap<>();

  /** Further lines of the scenario, which define names that the terms use. */
  public final List<String> definitions = new ArrayList<>();

  /** The files that those lines name. */
  public final Map<String, String> files = new TreeMap<>();

  public final List<TransferSpec> transfers = new ArrayList<>();

  /** Whether a rate reads another patch, and whether a reaction changes two at once. */
  public boolean readsNeighbours;

  public boolean changesBothEnds;

  public final List<ForcingSpec> forcings = new ArrayList<>();
  public final List<SwitchSpec> switches = new ArrayList<>();

  /** Whether the text says set X = binomial(X, p) for keep X = p. */
  public boolean thinsByDraws;

  /** Whether the text says "two X" for "X + X". */
  public boolean namesCoefficients;

  /** Whether the species and reactions stand in an SBML file. */
  public boolean isSbml;

  /** Whether it has what the docs say is refused, so that it counts for no other feature. */
  public boolean unsupported;

  public SpaceSpec space = SpaceSpec.ONE_PATCH;
  public TimeScale timeScale = TimeScale.BARE;

  /** The sampling interval and the end, in ticks. */
  public int every = 100;

  public int until = 200;

  /** In the model's unit. */
  public double window = 0.01;

  public ModelSpec(int scale) {
    this.scale = scale;
  }

  public boolean isSmall() {
    return scale == 1;
  }

  /** Whether it stays random under ode, for which the references have no forecast. */
  public boolean isRandomWithoutNoise() {
    return !switches.isEmpty() || thinsByDraws;
  }

  public Map<String, String> inputFiles() {
    Map<String, String> all = new TreeMap<>(files);
    space.edgeFile().ifPresent(edges -> all.put("edges.csv", edges));
    if (isSbml) {
      all.put("model.xml", SbmlText.of(this));
    }
    return all;
  }

  public boolean hasSpace() {
    return space.patches() > 1;
  }

  public boolean hasConditionalIntervention() {
    return interventions.stream().anyMatch(InterventionSpec::isConditional);
  }

  public Term count(int units) {
    return number((double) units * scale);
  }

  public List<Integer> sampleTicks() {
    return IntStream.rangeClosed(0, until)
        .filter(tick -> tick % every == 0 || tick == until)
        .boxed()
        .toList();
  }

  /** The swept parameters' values at each point, with the last changing fastest. */
  public List<Map<String, Double>> points() {
    List<Map<String, Double>> points = List.of(Map.of());
    for (Map.Entry<String, List<Double>> axis : sweep.entrySet()) {
      List<Map<String, Double>> longer = new ArrayList<>();
      for (Map<String, Double> point : points) {
        for (double value : axis.getValue()) {
          Map<String, Double> next = new LinkedHashMap<>(point);
          next.put(axis.getKey(), value);
          longer.add(next);
        }
      }
      points = longer;
    }
    return points;
  }
}
