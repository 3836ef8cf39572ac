package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.TransferSpec;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Transfers at one time, of which the second must not take those that the first brings. */
final class SetTransfers implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    int tick = model.every - 2 * random.nextInt(1, 10) - 1;
    int last = model.space.patches() - 1;
    model.transfers.addAll(
        List.of(
            new TransferSpec(tick, 0, last, "A", 0.6),
            new TransferSpec(tick, last, 0, "A", 0.3),
            new TransferSpec(tick, 0, 1, "B", 0.5)));
    model.files.put(
        "moves.csv",
        model.transfers.stream()
            .map(
                one ->
                    model.timeScale.time(tick)
                        + ","
                        + one.from()
                        + ","
                        + one.to()
                        + ","
                        + one.species()
                        + ","
                        + one.share()
                        + "\n")
            .collect(Collectors.joining("", "time,from,to,species,share\n", "")));
    model.definitions.add("transfers = \"moves.csv\"");
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
