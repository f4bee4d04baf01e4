/** Sparkplug B: what edge nodes have declared in their births, and the readings in their messages. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.sparkplug;
