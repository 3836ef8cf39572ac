/** The chemical Langevin equations, and the rate laws at real-valued counts. */
@NullMarked
package dev.patchwork.dynamics.langevin;

import org.jspecify.annotations.NullMarked;
