/** What a scenario means. */
@NullMarked
package dev.patchwork.model;

import org.jspecify.annotations.NullMarked;
