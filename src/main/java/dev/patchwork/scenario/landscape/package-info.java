/** Reads tables of patches, edge lists, matrices and rasters, and makes links from places. */
@NullMarked
package dev.patchwork.scenario.landscape;

import org.jspecify.annotations.NullMarked;
