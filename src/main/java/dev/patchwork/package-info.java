/** The public Java API. Every subpackage is internal and may change. */
@NullMarked
package dev.patchwork;

import org.jspecify.annotations.NullMarked;
