/** Tells other systems of results and alerts. Each has a thread and a place in Kafka of its own. */
@org.jspecify.annotations.NullMarked
package io.farside.report.outlet;
