/** Times, units, calendars and series. */
@NullMarked
package dev.patchwork.model.time;

import org.jspecify.annotations.NullMarked;
