package dev.patchwork.run.tables;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.TableWriter;
import dev.patchwork.run.stored.TotalsReader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * event-changes.csv: what the recorded reactions do whose coefficients are swept or drawn. A row
 * holds from its replicate on, until another row has the same reaction.
 */
public final class EventChanges {
  private static final List<String> COLUMNS = List.of("trial", "replicate", "reaction", "changes");

  private EventChanges() {}

  /** For each replicate that has begun. */
  public static void write(RunFolder folder, Trials trials) {
    Map<Integer, List<Reaction.Change>> latest = new HashMap<>();
    long drawn = trials.scenario().model().hasDraws() ? trials.grid().replicates() : 1;
    try (TableWriter out =
            new TableWriter(folder.file(RunFolder.EVENT_CHANGES), COLUMNS, FileMark.EMPTY);
        TotalsReader begun = new TotalsReader(folder, trials.grid())) {
      for (int trial = 0; begun.seek(trial, 0); trial++) {
        for (long replicate = 0; replicate < drawn && begun.seek(trial, replicate); replicate++) {
          ReactionNetwork network =
              (ReactionNetwork) trials.pointModel(trial, replicate).model().population();
          for (int reaction : network.computed().keySet()) {
            List<Reaction.Change> changes = network.reactions().get(reaction).changes();
            if (!changes.equals(latest.put(reaction, changes))) {
              out.whole(trial).whole(replicate).whole(reaction).text(text(changes)).endRow();
            }
          }
        }
      }
      out.commit();
    }
  }

  private static String text(List<Reaction.Change> changes) {
    return changes.stream()
        .map(c -> c.species() + ":" + c.amount())
        .collect(Collectors.joining(" "));
  }

  /** The outline's types, as they are in one replicate. */
  public static List<EventType> read(
      RunFolder folder, List<EventType> typical, int trial, long replicate) {
    List<EventType> types = new ArrayList<>(typical);
    int first = typical.stream().map(EventType::kind).toList().indexOf(EventType.Kind.REACTION);
    Path file = folder.file(RunFolder.EVENT_CHANGES);
    try (TableReader rows = new TableReader(file)) {
      while (rows.next()
          && (rows.number(0) < trial || (rows.number(0) == trial && rows.number(1) <= replicate))) {
        int code = first + (int) rows.number(2);
        EventType type = types.get(code);
        types.set(
            code, new EventType(type.kind(), type.name(), changes(rows.text(3)), type.bulk()));
      }
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InputException(file + " is damaged: a row names no reaction's changes");
    }
    return types;
  }

  private static List<Reaction.Change> changes(String text) {
    return Stream.of(text.split(" "))
        .filter(change -> !change.isEmpty())
        .map(change -> change.split(":"))
        .map(pair -> new Reaction.Change(Integer.parseInt(pair[0]), Integer.parseInt(pair[1])))
        .toList();
  }
}
