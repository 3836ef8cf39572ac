package dev.patchwork.dynamics;

import dev.patchwork.model.MethodTraits;

/** A way to simulate a model. {@code Methods} lists them all. */
public interface Method {
  MethodTraits traits();

  Dynamics compile(TrialSetup setup);
}
