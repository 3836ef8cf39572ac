package dev.patchwork.cli;

/** A command, once its options are parsed. */
interface CliCommand {
  /** Returns the exit code. */
  int perform(Terminal terminal);
}
