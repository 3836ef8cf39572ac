/** What a run is expected to need. */
@NullMarked
package dev.patchwork.run.estimates;

import org.jspecify.annotations.NullMarked;
