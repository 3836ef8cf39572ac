/** The deterministic limit and the analytical predictions. */
@NullMarked
package dev.patchwork.theory;

import org.jspecify.annotations.NullMarked;
