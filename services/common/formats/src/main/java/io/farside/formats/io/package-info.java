/** Bytes, text and numbers, within limits. It knows no format. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.io;
