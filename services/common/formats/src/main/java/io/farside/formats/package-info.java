/** Files in and out. Start at {@code FieldReader} and {@code FieldWriter}. Everything public here is thread-safe. */
@org.jspecify.annotations.NullMarked
package io.farside.formats;
