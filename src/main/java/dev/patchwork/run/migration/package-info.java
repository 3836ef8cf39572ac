/** All that is known of older formats, and of the releases that wrote them. */
@NullMarked
package dev.patchwork.run.migration;

import org.jspecify.annotations.NullMarked;
