/** Files in and out. Start at {@code FieldReader} and {@code FieldWriter}. Everything public here is thread-safe. */
@NullMarked
package io.farside.formats;

import org.jspecify.annotations.NullMarked;
