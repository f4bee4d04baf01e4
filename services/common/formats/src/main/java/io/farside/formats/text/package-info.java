/** Delimited text and workbooks, as matrices and tables. */
@NullMarked
package io.farside.formats.text;

import org.jspecify.annotations.NullMarked;
