/** Commands, progress and exit codes. */
@NullMarked
package dev.patchwork.cli;

import org.jspecify.annotations.NullMarked;
