/** Delimited text and workbooks, as matrices and tables. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.text;
