/** What travels between the services, and on which topics. */
@NullMarked
package io.farside.events;

import org.jspecify.annotations.NullMarked;
