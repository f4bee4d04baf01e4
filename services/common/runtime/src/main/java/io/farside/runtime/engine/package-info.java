/** Runs a stream's engine on its events. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.engine;
