/** The run folder: tables, event logs and checkpoints. */
@NullMarked
package dev.patchwork.results;

import org.jspecify.annotations.NullMarked;
