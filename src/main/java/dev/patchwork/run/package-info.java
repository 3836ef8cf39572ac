/** Takes a run into its folder: starting, recording, resuming and merging. */
@NullMarked
package dev.patchwork.run;

import org.jspecify.annotations.NullMarked;
