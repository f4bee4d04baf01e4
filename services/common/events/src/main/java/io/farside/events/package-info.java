/** What travels between the services, and on which topics. */
@org.jspecify.annotations.NullMarked
package io.farside.events;
