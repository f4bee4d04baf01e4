/** Results and probes as JSON. */
@NullMarked
package io.farside.report.document;

import org.jspecify.annotations.NullMarked;
