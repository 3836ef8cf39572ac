/** Reads HOCON, CSV and SBML into the model, with every validation. */
@NullMarked
package dev.patchwork.scenario;

import org.jspecify.annotations.NullMarked;
