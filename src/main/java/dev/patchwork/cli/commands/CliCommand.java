package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Terminal;

/** A command, once its options are parsed. */
public interface CliCommand {
  /** Returns the exit code. */
  int perform(Terminal terminal);
}
