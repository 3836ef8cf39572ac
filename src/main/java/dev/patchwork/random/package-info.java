/** Random streams and samplers. */
@NullMarked
package dev.patchwork.random;

import org.jspecify.annotations.NullMarked;
