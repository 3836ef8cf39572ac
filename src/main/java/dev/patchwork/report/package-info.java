/** Turns a run folder into report.html. */
@NullMarked
package dev.patchwork.report;

import org.jspecify.annotations.NullMarked;
