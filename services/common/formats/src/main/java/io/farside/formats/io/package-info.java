/** Bytes, text and numbers, within limits. It knows no format. */
@NullMarked
package io.farside.formats.io;

import org.jspecify.annotations.NullMarked;
