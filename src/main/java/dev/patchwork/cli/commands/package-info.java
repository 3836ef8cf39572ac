/** A class for each command. */
@NullMarked
package dev.patchwork.cli.commands;

import org.jspecify.annotations.NullMarked;
