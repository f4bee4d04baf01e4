/** The four services and a Kafka broker in one process: {@code farside up}. */
@NullMarked
package io.farside.up;

import org.jspecify.annotations.NullMarked;
