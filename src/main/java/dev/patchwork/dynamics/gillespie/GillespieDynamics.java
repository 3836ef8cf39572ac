package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.neighbours.LinkTerms;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.dynamics.rejection.BracketModel;
import dev.patchwork.dynamics.rejection.RejectionAdvice;
import dev.patchwork.dynamics.rejection.ThinningModel;
import dev.patchwork.observation.EventType;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What exact and split share: a reaction network, compiled into a kernel. */
public abstract class GillespieDynamics implements Dynamics, Dynamics.Generating {
  protected final KernelModel model;
  private final KernelFactory kernels;
  protected final Optional<LinkTerms> linked;

  private final Leaps.@Nullable Factory leaps;

  protected GillespieDynamics(
      TrialSetup setup, @Nullable Function<KernelModel, Leaps.Factory> leaping) {
    model = new KernelModel(setup);
    leaps = leaping == null ? null : leaping.apply(model);
    kernels = kernels(model);
    linked = LinkTerms.of(setup.pointModel());
  }

  /** The sampler that suits a model. */
  static KernelFactory kernels(KernelModel model) {
    if (model.timed != null) {
      return new ThinningModel(model, model.timed);
    }
    return model.rejects() && !model.isSmall()
        ? new BracketModel(model)
        : KernelFactory.compiled(model);
  }

  /** The patches of one of the layout's parts, with a kernel of their own. */
  protected final PatchArrays patches(BlockLayout layout, int part) {
    PatchArrays patches =
        new PatchArrays(model, kernels, new LinkTargets(model.setup.model().space(), layout, part));
    patches.leaps = leaps == null ? null : leaps.create(patches);
    return patches;
  }

  protected final @Nullable ViewSharing sharing(
      PatchArrays patches, BlockLayout layout, int part, MigrantOutbox outbox) {
    return linked
        .map(
            terms ->
                new ViewSharing(
                    new NeighbourViews(terms, layout, part), patches.state, patches.stride, outbox))
        .orElse(null);
  }

  @Override
  public TrialSetup setup() {
    return model.setup;
  }

  protected final int sharingRounds() {
    return linked.map(LinkTerms::depth).orElse(0);
  }

  @Override
  public void prepare() {
    kernels.create();
  }

  @Override
  public Optional<String> advice() {
    return linked.isPresent() || leaps != null ? Optional.empty() : RejectionAdvice.of(model);
  }

  @Override
  public List<EventType> eventTypes() {
    return model.codes.eventTypes();
  }
}
