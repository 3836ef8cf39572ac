/** The model as understood, in words. */
@NullMarked
package dev.patchwork.scenario.description;

import org.jspecify.annotations.NullMarked;
