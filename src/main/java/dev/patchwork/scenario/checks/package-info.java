/** What can be checked only once the whole scenario is read. */
@NullMarked
package dev.patchwork.scenario.checks;

import org.jspecify.annotations.NullMarked;
