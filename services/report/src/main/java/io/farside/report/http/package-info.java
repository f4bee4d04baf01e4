/** Report's routes, and those of the page. */
@NullMarked
package io.farside.report.http;

import org.jspecify.annotations.NullMarked;
