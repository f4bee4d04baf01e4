/** Loggers' files, whose rows are times. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.log;
