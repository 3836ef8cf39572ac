package dev.patchwork.engine;

/** Simulates one batch at a time, and delivers it in {@link Piece pieces}. No call blocks. */
public interface Runner {
  /** A runner pauses when this many of its pieces wait for {@link #proceed}. */
  int CREDIT = 3;

  /** Starts a batch, with full credit. The runner is free. */
  void assign(Batch batch);

  /** Acknowledges one piece other than a batch's last. */
  void proceed();

  /** Asks for the current replicate to be {@link Observation.Saved saved} soon. */
  void save();
}
