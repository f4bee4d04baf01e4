/** The service that stores results and serves them. */
@NullMarked
package io.farside.report;

import org.jspecify.annotations.NullMarked;
