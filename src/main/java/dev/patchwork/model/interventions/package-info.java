/** What acts on patches from outside. */
@NullMarked
package dev.patchwork.model.interventions;

import org.jspecify.annotations.NullMarked;
