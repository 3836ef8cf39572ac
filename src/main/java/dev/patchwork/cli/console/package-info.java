/** What is printed, and how. */
@NullMarked
package dev.patchwork.cli.console;

import org.jspecify.annotations.NullMarked;
