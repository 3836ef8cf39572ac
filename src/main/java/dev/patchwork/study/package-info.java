/** TODO */
@NullMarked
package dev.patchwork.study;

import org.jspecify.annotations.NullMarked;
