package dev.patchwork.scenario.series;

import dev.patchwork.model.time.Moment;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Optional;

/**
 * The dates of a series or of the transfers.
 *
 * @param owner the key that stands for the file in a message
 * @param start the date that its own key makes time 0
 */
public record DatedFile(ConfigNode owner, List<Moment> rows, Optional<Moment> start) {}
