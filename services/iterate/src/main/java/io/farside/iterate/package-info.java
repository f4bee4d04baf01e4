/** The service that drops repeated frames and publishes snapshots of the iteration. */
@org.jspecify.annotations.NullMarked
package io.farside.iterate;
