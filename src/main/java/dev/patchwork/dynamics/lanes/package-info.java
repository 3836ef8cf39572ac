/**
 * Independent patches side by side in the processor's vector lanes, with the scalar path's bits.
 */
@NullMarked
package dev.patchwork.dynamics.lanes;

import org.jspecify.annotations.NullMarked;
