/** The connection to an MQTT broker. */
@NullMarked
package io.farside.runtime.mqtt;

import org.jspecify.annotations.NullMarked;
