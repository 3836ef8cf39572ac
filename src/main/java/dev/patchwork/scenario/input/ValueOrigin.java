package dev.patchwork.scenario.input;

/**
 * Where a value was written.
 *
 * @param where such as "yeast.conf:12"
 * @param folder where the files that it names are
 * @param override whether it came from {@code --set}
 */
public record ValueOrigin(
    String where, InputFolder folder, boolean override, InputProblems problems) {}
