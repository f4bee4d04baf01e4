/** Runs a stream's engine on its events. */
@NullMarked
package io.farside.runtime.engine;

import org.jspecify.annotations.NullMarked;
