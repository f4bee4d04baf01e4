/** What every format shares: a file's field, its coordinates and its arrangement. */
@NullMarked
package io.farside.formats.field;

import org.jspecify.annotations.NullMarked;
