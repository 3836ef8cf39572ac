/** Random streams and samplers. */
@NullMarked
package dev.patchwork.dynamics.random;

import org.jspecify.annotations.NullMarked;
