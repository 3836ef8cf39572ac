package dev.patchwork.model;

import java.util.Map;

/**
 * A scenario in a form that can be stored or sent: loading it gives the same model.
 *
 * @param text resolved HOCON, with the seed and without includes
 * @param files the input files that the text names, by their plain file names
 * @param formatOne whether it comes from a run folder of format 1, and so is read by the rules that
 *     its results were computed under
 */
public record ScenarioSource(String text, Map<String, byte[]> files, boolean formatOne) {
  public ScenarioSource(String text, Map<String, byte[]> files) {
    this(text, files, false);
  }
}
