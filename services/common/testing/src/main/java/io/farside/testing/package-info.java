/** Throw-away servers for tests. */
@NullMarked
package io.farside.testing;

import org.jspecify.annotations.NullMarked;
