/** Results in SQLite or PostgreSQL. */
@org.jspecify.annotations.NullMarked
package io.farside.report.store;
