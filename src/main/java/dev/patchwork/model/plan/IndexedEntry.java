package dev.patchwork.model.plan;

import java.util.List;

/**
 * An entry that was written with indices.
 *
 * @param block the top-level key that it stands under
 * @param written as the user wrote it
 * @param copies the names that it gives values to, or in a list its copies' places, from 0
 */
public record IndexedEntry(String block, String written, List<String> copies) {}
