/** Reads and replays a stored run. */
@NullMarked
package dev.patchwork.run.stored;

import org.jspecify.annotations.NullMarked;
