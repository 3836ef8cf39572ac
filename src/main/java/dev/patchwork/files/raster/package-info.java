/** Maps of cells. */
@NullMarked
package dev.patchwork.files.raster;

import org.jspecify.annotations.NullMarked;
