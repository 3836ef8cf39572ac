package dev.patchwork.dynamics.lottery;

import dev.patchwork.Layered;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.Goal;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import dev.patchwork.random.RandomStreams;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Steps a lottery's blocks through generations on one thread, as the engine does. */
public final class LotteryDriver {
  private final Scenario scenario;
  private final Dynamics dynamics;
  private final BlockLayout layout;
  private final MigrantOutbox outbox;
  private final InterventionTimes timetable;
  private final List<LotteryBlock> blocks = new ArrayList<>();
  private int time;

  public LotteryDriver(String text) {
    this(text, Integer.MAX_VALUE);
  }

  LotteryDriver(String text, int patchesPerBlock) {
    this(scenario(text), patchesPerBlock, Optional.empty());
  }

  public LotteryDriver(Scenario scenario, int patchesPerBlock, Optional<InvasionStart> start) {
    this.scenario = scenario;
    dynamics =
        new LotteryDynamics(
            new TrialSetup(
                scenario.at(0),
                Goal.NONE.from(start),
                new Execution(scenario.output().events(), scenario.engine(), 1)));
    layout = BlockLayout.of(scenario.space(), patchesPerBlock);
    outbox = new MigrantOutbox(layout);
    timetable = new InterventionTimes(scenario.model());
    for (int part = 0; part < layout.blocks(); part++) {
      blocks.add((LotteryBlock) dynamics.block(layout, part, outbox));
    }
    start(0);
  }

  /** Loads a scenario that need not say when it ends. */
  public static Scenario scenario(String text) {
    return scenario(text, Map.of());
  }

  public static Scenario scenario(String text, Map<String, byte[]> files) {
    return Layered.load(
        "test", new ScenarioSource("run.until = 100000\n" + text, files), List.of());
  }

  public LotteryDriver start(long replicate) {
    time = 0;
    for (LotteryBlock block : blocks) {
      block.start(RandomStreams.derive(1, replicate));
      block.settle(0, false, TimedChanges.of(timetable.due(0)));
    }
    return this;
  }

  public LotteryDriver run(int generations) {
    for (int i = 0; i < generations; i++) {
      time++;
      List<MigrantOutbox.Parcel> parcels = new ArrayList<>();
      for (LotteryBlock block : blocks) {
        block.advance(time, true);
        parcels.addAll(outbox.drain());
      }
      // Parcels may come in any order.
      Collections.reverse(parcels);
      parcels.forEach(parcel -> blocks.get(parcel.block()).receive(parcel.migrants()));
      for (LotteryBlock block : blocks) {
        block.commit();
        block.settle(time, true, TimedChanges.of(timetable.due(time)));
      }
    }
    return this;
  }

  public double[] counts(int patch) {
    return Arrays.copyOf(measures(patch), scenario.species().size());
  }

  double[] measures(int patch) {
    double[] out = new double[Dynamics.measures(dynamics)];
    blocks.get(layout.block(patch)).measure(layout.index(patch), 0, out, 0);
    return out;
  }

  /** A cell of traits.csv, in a scenario of one patch. */
  double trait(String column) {
    Dynamics.Table table = Dynamics.table(dynamics).orElseThrow();
    return table.row().apply(measures(0))[table.columns().indexOf(column)];
  }

  boolean atRest() {
    return blocks.stream().allMatch(block -> Double.isInfinite(block.status().next()));
  }

  /** The first fault's message, or nothing. */
  String fault() {
    PatchFault first = null;
    for (LotteryBlock block : blocks) {
      first = PatchFault.first(first, block.status().fault());
    }
    return first == null ? "" : first.message();
  }

  record Logged(double time, int patch, EventType type, int neighbour, double amount) {}

  /** The records since the last call, by patch. */
  List<Logged> log() {
    List<Logged> all = new ArrayList<>();
    for (LotteryBlock block : blocks) {
      Findings found = new Findings();
      block.report(found);
      EventRecords events = found.events;
      for (int i = 0; i < events.size(); i++) {
        EventType type = dynamics.eventTypes().get(events.code(i));
        all.add(
            new Logged(
                events.time(i), events.patch(i), type, events.neighbour(i), events.amount(i)));
      }
    }
    all.sort(Comparator.comparingInt(Logged::patch));
    return all;
  }

  byte[] save() {
    ByteBuffer bytes = ByteBuffer.allocate(1 << 20);
    for (int patch = 0; patch < scenario.space().patches(); patch++) {
      blocks.get(layout.block(patch)).save(layout.index(patch), bytes);
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  LotteryDriver restore(int at, byte[] saved) {
    time = at;
    ByteBuffer in = ByteBuffer.wrap(saved);
    for (int patch = 0; patch < scenario.space().patches(); patch++) {
      blocks.get(layout.block(patch)).restore(layout.index(patch), at, in);
    }
    return this;
  }
}
