/** Loggers' files, whose rows are times. */
@NullMarked
package io.farside.formats.log;

import org.jspecify.annotations.NullMarked;
