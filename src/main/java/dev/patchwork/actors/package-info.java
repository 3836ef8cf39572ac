/** TODO */
@NullMarked
package dev.patchwork.actors;

import org.jspecify.annotations.NullMarked;
