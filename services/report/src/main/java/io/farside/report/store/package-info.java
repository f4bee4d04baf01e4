/** Results in SQLite or PostgreSQL. */
@NullMarked
package io.farside.report.store;

import org.jspecify.annotations.NullMarked;
