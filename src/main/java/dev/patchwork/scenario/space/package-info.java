/** Reads the space block, and completes a model for its space. */
@NullMarked
package dev.patchwork.scenario.space;

import org.jspecify.annotations.NullMarked;
