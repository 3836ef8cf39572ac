/** TODO */
@NullMarked
package dev.patchwork.dynamics.methods;

import org.jspecify.annotations.NullMarked;
