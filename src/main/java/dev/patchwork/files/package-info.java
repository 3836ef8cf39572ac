/** Finds a user's files, and collects what is wrong with them. */
@NullMarked
package dev.patchwork.files;

import org.jspecify.annotations.NullMarked;
