/** A service's life: its settings, threads and meters. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.service;
