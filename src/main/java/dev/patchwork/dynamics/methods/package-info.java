/** The list of methods. Each has its own package beside this one. */
@NullMarked
package dev.patchwork.dynamics.methods;

import org.jspecify.annotations.NullMarked;
