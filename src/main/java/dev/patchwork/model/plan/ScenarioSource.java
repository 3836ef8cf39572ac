package dev.patchwork.model.plan;

import java.util.Map;

/**
 * A scenario in a form that can be stored or sent: loading it gives the same model.
 *
 * @param text resolved HOCON, with the seed and without includes
 * @param files the input files that the text names, by their plain file names
 * @param accepted whether a run has begun with it, so that it is taken as it stands even where its
 *     writer may have meant something else
 */
public record ScenarioSource(String text, Map<String, byte[]> files, boolean accepted) {
  public ScenarioSource(String text, Map<String, byte[]> files) {
    this(text, files, false);
  }
}
