/** Translates SBML levels 2 and 3 into a scenario's terms. Loaded only when a model needs it. */
@NullMarked
package dev.patchwork.scenario.sbml;

import org.jspecify.annotations.NullMarked;
