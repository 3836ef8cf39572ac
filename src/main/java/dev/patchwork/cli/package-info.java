/** The entry points: the command line, and the engine of the Python and R packages. */
@NullMarked
package dev.patchwork.cli;

import org.jspecify.annotations.NullMarked;
