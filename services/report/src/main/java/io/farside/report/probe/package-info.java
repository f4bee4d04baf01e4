/** What probes show, and when that is news. Nothing here reads a clock or a database. Times are in ms since 1970. */
@org.jspecify.annotations.NullMarked
package io.farside.report.probe;
