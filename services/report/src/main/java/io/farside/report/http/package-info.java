/** Report's routes, and those of the page. */
@org.jspecify.annotations.NullMarked
package io.farside.report.http;
