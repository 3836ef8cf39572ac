/** Kinds of experiment, each a plain loop over a replicate, and the trials that they run. */
@NullMarked
package dev.patchwork.study;

import org.jspecify.annotations.NullMarked;
