package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Carries a block's propagules to their neighbours. What travels is the mean of a Poisson number,
 * so it needs no draw. Arrivals are summed in order of source, which no layout changes.
 *
 * <p>On a complete graph a patch sends each block one record, which stands for all its patches.
 */
final class Dispersal {
  private final Space space;
  private final BlockLayout layout;
  private final MigrantOutbox outbox;
  private final boolean broadcast;
  private final List<Migrants> inbox = new ArrayList<>();
  private final VariantAmounts everyone = new VariantAmounts();

  /** Takes an amount of propagules that go to or come from a neighbour. */
  interface Flow {
    void add(int neighbour, long variant, double amount);
  }

  Dispersal(Space space, BlockLayout layout, MigrantOutbox outbox) {
    this.space = space;
    this.layout = layout;
    this.outbox = outbox;
    broadcast = space instanceof CompleteGraph;
  }

  void send(LotteryPatch patch) {
    if (patch.outflow == 0) {
      return;
    }
    Flow post =
        (target, variant, amount) -> outbox.toward(target).add(patch.id, target, variant, amount);
    if (broadcast) {
      for (int block = 0; block < layout.blocks(); block++) {
        export(patch, layout.patches(block)[0], 1, post);
      }
    } else {
      departures(patch, post);
    }
  }

  /** Lists what a patch sends along each of its links. */
  void departures(LotteryPatch patch, Flow flow) {
    for (int link = 0, degree = space.degree(patch.id); link < degree; link++) {
      export(patch, space.neighbour(patch.id, link), space.weight(patch.id, link), flow);
    }
  }

  void receive(Migrants migrants) {
    inbox.add(migrants);
  }

  void clear() {
    inbox.clear();
  }

  /**
   * Moves all that was received into the patches' arrivals.
   *
   * @param watchers by patch index, whoever wants that patch's arrivals listed
   */
  void land(LotteryPatch[] patches, Map<Integer, ? extends Flow> watchers) {
    if (inbox.isEmpty()) {
      return;
    }
    Migrants all = Migrants.merge(inbox);
    inbox.clear();
    if (broadcast) {
      landEverywhere(all, patches, watchers);
      return;
    }
    for (int i = 0; i < all.size(); i++) {
      int index = layout.index(all.targets()[i]);
      patches[index].arrivals.add(all.kinds()[i], all.values()[i]);
      Flow watcher = watchers.isEmpty() ? null : watchers.get(index);
      if (watcher != null) {
        watcher.add(all.sources()[i], all.kinds()[i], all.values()[i]);
      }
    }
  }

  private void landEverywhere(
      Migrants all, LotteryPatch[] patches, Map<Integer, ? extends Flow> watchers) {
    everyone.clear();
    for (int i = 0; i < all.size(); i++) {
      everyone.add(all.kinds()[i], all.values()[i]);
    }
    for (LotteryPatch patch : patches) {
      patch.arrivals.addAll(everyone);
      export(patch, patch.id, 1, (self, variant, own) -> patch.arrivals.add(variant, -own));
      patch.arrivals.prune();
    }
    watchers.forEach(
        (index, watcher) -> {
          for (int i = 0; i < all.size(); i++) {
            if (all.sources()[i] != patches[index].id) {
              watcher.add(all.sources()[i], all.kinds()[i], all.values()[i]);
            }
          }
        });
  }

  private static void export(LotteryPatch patch, int target, double weight, Flow flow) {
    for (int entry = 0; entry < patch.adults.size(); entry++) {
      long variant = patch.adults.variant(entry);
      double share = patch.traits.movement(Variant.type(variant)) * weight;
      double amount = share == 0 ? 0 : patch.propagules(entry) * share;
      if (amount > 0) {
        flow.add(target, variant, amount);
      }
    }
  }
}
