/** The four services and a Kafka broker in one process: {@code farside up}. */
@org.jspecify.annotations.NullMarked
package io.farside.up;
