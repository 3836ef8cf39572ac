/** A reader for each of a scenario's blocks. */
@NullMarked
package dev.patchwork.scenario.readers;

import org.jspecify.annotations.NullMarked;
