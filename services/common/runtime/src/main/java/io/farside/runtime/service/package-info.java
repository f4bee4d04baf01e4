/** A service's life: its settings, threads and meters. */
@NullMarked
package io.farside.runtime.service;

import org.jspecify.annotations.NullMarked;
