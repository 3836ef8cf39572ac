/** What patches read of their neighbours, and the sums over links that their rates take from it. */
@NullMarked
package dev.patchwork.dynamics.neighbours;

import org.jspecify.annotations.NullMarked;
