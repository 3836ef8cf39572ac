/** Networks in the formats of graph programs, as tables of nodes and edges. */
@NullMarked
package dev.patchwork.files.graph;

import org.jspecify.annotations.NullMarked;
