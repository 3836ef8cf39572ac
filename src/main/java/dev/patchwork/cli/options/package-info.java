/** Options that several commands share. */
@NullMarked
package dev.patchwork.cli.options;

import org.jspecify.annotations.NullMarked;
