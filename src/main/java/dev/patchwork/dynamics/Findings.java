package dev.patchwork.dynamics;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.RunWarning;
import java.util.BitSet;
import java.util.List;

/** What a block hands over at a census, beside its measures. It fills in what it has. */
public final class Findings {
  private static final EventRecords NO_EVENTS = new EventRecords();

  /** The committed events of the recorded patches. */
  public EventRecords events = NO_EVENTS;

  /** Those of a method that words its own. */
  public List<RunWarning> warnings = List.of();

  /** The interventions that the patches' {@link InterventionFlag flags} show to have fired. */
  public final BitSet fired = new BitSet();

  /** The outcome that a {@link Dynamics.Protocol#selfDriven} block has met, or −1. */
  public int outcome = -1;

  /** Whether vector lanes have done any of its work. */
  public boolean usedLanes;
}
