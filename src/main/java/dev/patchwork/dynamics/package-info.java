/** What happens inside patches. Plain Java: no Akka and no I/O. */
@NullMarked
package dev.patchwork.dynamics;

import org.jspecify.annotations.NullMarked;
