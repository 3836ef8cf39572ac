/** Workers on other machines. */
@NullMarked
package dev.patchwork.cluster;

import org.jspecify.annotations.NullMarked;
