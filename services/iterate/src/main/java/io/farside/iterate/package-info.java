/** The service that drops repeated frames and publishes snapshots of the iteration. */
@NullMarked
package io.farside.iterate;

import org.jspecify.annotations.NullMarked;
