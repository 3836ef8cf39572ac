package dev.patchwork.scenario.input;

import java.util.List;

/**
 * A value into which {@code ${…}} has copied parameters, directly or through other keys.
 *
 * @param at the value as resolved, located where the substitution stands
 * @param texts what stands before, between and after the parameters: one more than those
 */
public record Substitution(ConfigNode at, List<String> texts, List<String> parameters) {
  /** The value with each parameter's name in place of its number. */
  public String withNames() {
    StringBuilder text = new StringBuilder(texts.get(0));
    for (int i = 0; i < parameters.size(); i++) {
      text.append(parameters.get(i)).append(texts.get(i + 1));
    }
    return text.toString();
  }
}
