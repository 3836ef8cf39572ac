package dev.patchwork.scenario.input;

import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;

/**
 * Where a value was written.
 *
 * @param where such as "yeast.conf:12"
 * @param folder where the files that it names are
 * @param override whether it came from {@code --set}
 * @param translated whether Patchwork has written it, from SBML, so that it means what it says
 */
public record ValueOrigin(
    String where,
    InputFolder folder,
    boolean override,
    InputProblems problems,
    boolean translated) {
  public ValueOrigin(String where, InputFolder folder, boolean override, InputProblems problems) {
    this(where, folder, override, problems, false);
  }
}
