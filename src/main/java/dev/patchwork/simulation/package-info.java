/** TODO */
@NullMarked
package dev.patchwork.simulation;

import org.jspecify.annotations.NullMarked;
