/** The coordinator, the patch actors and their protocol. */
@NullMarked
package dev.patchwork.engine;

import org.jspecify.annotations.NullMarked;
