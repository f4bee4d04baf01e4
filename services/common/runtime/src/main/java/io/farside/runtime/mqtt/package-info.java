/** The connection to an MQTT broker. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.mqtt;
