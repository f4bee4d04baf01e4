/** Results and probes as JSON. */
@org.jspecify.annotations.NullMarked
package io.farside.report.document;
