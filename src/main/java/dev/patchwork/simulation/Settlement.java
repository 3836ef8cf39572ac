package dev.patchwork.simulation;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TimedChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The steps of a stop: migrants hop on; transfers leave; the blocks settle; they show each other
 * their patches; they take account of that. Most models only settle, which costs no step of its
 * own.
 */
final class Settlement {
  private final int rounds;
  private final boolean selfDriven;
  private final boolean relays;
  private final Consumer<WindowPhase> enter;

  /** {@code enter} is told of each phase that waits for messages. */
  Settlement(Dynamics.Protocol protocol, Consumer<WindowPhase> enter) {
    this.enter = enter;
    rounds = protocol.sharingRounds();
    selfDriven = protocol.selfDriven();
    relays = protocol.steps().filter(needs -> needs.hops).isPresent();
  }

  /** Returns the next step. {@code then} is given the commands of the last one, to add its own. */
  List<BlockCommand> settle(
      List<BlockCommand> commands,
      BlockCommand.Settle settle,
      UnaryOperator<List<BlockCommand>> then) {
    if (!(relays && settle.exchange())) {
      return land(commands, settle, then);
    }
    commands.add(new BlockCommand.Relay());
    enter.accept(new WindowPhase.Sending(() -> land(new ArrayList<>(), settle, then)));
    return commands;
  }

  private List<BlockCommand> land(
      List<BlockCommand> commands,
      BlockCommand.Settle settle,
      UnaryOperator<List<BlockCommand>> then) {
    if (!selfDriven && settle.due().hasTransfers()) {
      commands.add(new BlockCommand.Transfer(settle.time(), settle.exchange(), settle.due()));
      enter.accept(
          new WindowPhase.Sending(
              () ->
                  share(
                      new ArrayList<>(
                          List.of(new BlockCommand.Settle(settle.time(), false, settle.due()))),
                      settle.time(),
                      1,
                      then)));
      return commands;
    }
    commands.add(settle);
    return share(commands, settle.time(), 1, then);
  }

  /** Likewise for a change that no timetable has. */
  List<BlockCommand> change(
      double time, TimedChanges change, UnaryOperator<List<BlockCommand>> then) {
    return selfDriven
        ? then.apply(new ArrayList<>(List.of(new BlockCommand.Impose(change))))
        : settle(new ArrayList<>(), new BlockCommand.Settle(time, false, change), then);
  }

  /** Likewise for blocks that have been restored. */
  List<BlockCommand> restore(
      List<BlockCommand> commands, double time, UnaryOperator<List<BlockCommand>> then) {
    return share(commands, time, 0, then);
  }

  private List<BlockCommand> share(
      List<BlockCommand> commands, double time, int round, UnaryOperator<List<BlockCommand>> then) {
    if (rounds == 0) {
      return then.apply(commands);
    }
    commands.add(new BlockCommand.Share(round));
    enter.accept(
        new WindowPhase.Sending(
            () ->
                round > 0 && round < rounds
                    ? share(new ArrayList<>(), time, round + 1, then)
                    : then.apply(
                        new ArrayList<>(List.of(new BlockCommand.Refresh(time, round == 0))))));
    return commands;
  }
}
