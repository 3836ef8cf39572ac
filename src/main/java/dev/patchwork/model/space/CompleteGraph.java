package dev.patchwork.model.space;

/** The island model: every patch is linked to every other. */
public record CompleteGraph(int patches) implements Space {
  @Override
  public int degree(int patch) {
    return patches - 1;
  }

  @Override
  public int neighbour(int patch, int link) {
    return link < patch ? link : link + 1;
  }
}
