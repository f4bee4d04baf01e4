/** Throw-away servers for tests. */
@org.jspecify.annotations.NullMarked
package io.farside.testing;
