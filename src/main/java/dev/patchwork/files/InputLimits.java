package dev.patchwork.files;

/** The limits on input that docs/input-files.md states. */
public final class InputLimits {
  public static final int SCENARIO_BYTES = 4 << 20;
  public static final int SBML_BYTES = 16 << 20;
  public static final int SERIES_BYTES = 32 << 20;
  public static final int CSV_BYTES = 256 << 20;
  public static final int NESTING = 32;
  public static final int INCLUDES = 100;
  public static final int SUBSTITUTIONS = 1000;
  public static final int SPECIES = 5000;
  public static final int REACTIONS = 50_000;
  public static final int PARAMETERS = 120_000;
  public static final int INDEX_VALUES = 100_000;
  public static final int INDEX_COMBINATIONS = 20_000_000;
  public static final int EXPANDED_TERMS = 1_500_000;
  public static final int FORMULA_NODES = 30_000_000;
  public static final int INTERVENTIONS = 1000;

  public static final int PATCHES = 100_000_000;
  public static final int SHEET_CELLS = 20_000_000;
  public static final int SWEEP_POINTS = 100_000;
  public static final int TRIALS = 5_000_000;
  public static final long START_STATES = 100_000_000;
  public static final long REPLICATES = 1_000_000_000_000L;
  public static final int THREADS = 1024;
  public static final int LINKS = 400_000_000;
  public static final double SAMPLES = 1e9;
  public static final double WINDOWS = 1e12;
  public static final double SHORTEST_INTERVAL = 1e-30;

  /** Doubles count in ones up to here. */
  public static final double COUNT = 0x1p53;

  private InputLimits() {}

  /** Whether a graph of this size is within the limits, and within 60% of Java's memory. */
  public static boolean holdsGraph(double nodes, double links) {
    return nodes <= PATCHES
        && links <= LINKS
        && 200 * nodes + 20 * links <= 0.6 * (double) Runtime.getRuntime().maxMemory();
  }
}
