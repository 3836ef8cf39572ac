/** The run folder: tables, event logs and checkpoints. */
@NullMarked
package dev.patchwork.store;

import org.jspecify.annotations.NullMarked;
