/** The method split: exact reactions, and hops in bulk. */
@NullMarked
package dev.patchwork.dynamics.split;

import org.jspecify.annotations.NullMarked;
