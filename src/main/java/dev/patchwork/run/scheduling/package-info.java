/** Which replicates run where, and their return in order. */
@NullMarked
package dev.patchwork.run.scheduling;

import org.jspecify.annotations.NullMarked;
