/** What the Python and R packages exchange with the engine that they keep running. */
@NullMarked
package dev.patchwork.session;

import org.jspecify.annotations.NullMarked;
