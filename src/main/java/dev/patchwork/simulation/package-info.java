/** A replicate that callers drive, with its windows and outcomes. No Akka and no files. */
@NullMarked
package dev.patchwork.simulation;

import org.jspecify.annotations.NullMarked;
