/** Tables from delimited text and workbooks, whose rows know their file and line. */
@NullMarked
package dev.patchwork.files.table;

import org.jspecify.annotations.NullMarked;
