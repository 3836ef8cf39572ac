package dev.patchwork.dynamics.lottery;

/**
 * Who wins the free territories, when type i has l[i] propagules for each of them and competitive
 * ability c[i]. One thread uses an instance at a time.
 */
public sealed interface TerritoryContest permits ExpectedContest, MeanFieldContest, ClassicContest {

  /**
   * A propagule's chance of winning its territory, by the company it finds there.
   *
   * @param uncontested it is alone
   * @param rare it has rivals, and none of its own type
   * @param abundant its own type is among its rivals
   */
  record Parts(double uncontested, double rare, double abundant) {
    public double contested() {
      return rare + abundant;
    }

    public double total() {
      return uncontested + contested();
    }
  }

  /**
   * Writes the chance that one propagule wins, for each of the first {@code types} types, absent
   * ones included. Type i wins a share l[i] × out[i] of the free territories.
   */
  void success(int types, double[] l, double[] c, double[] out);

  /** One type's success, split up. */
  Parts parts(int type, double[] l, double[] c);
}
