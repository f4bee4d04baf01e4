/** What every format shares: a file's field, its coordinates and its arrangement. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.field;
