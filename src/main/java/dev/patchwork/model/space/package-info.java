/** Patches and their links. */
@NullMarked
package dev.patchwork.model.space;

import org.jspecify.annotations.NullMarked;
