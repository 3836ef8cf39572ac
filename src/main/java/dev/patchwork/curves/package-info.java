/** The deterministic limit and the theory that a report draws beside a run. */
@NullMarked
package dev.patchwork.curves;

import org.jspecify.annotations.NullMarked;
