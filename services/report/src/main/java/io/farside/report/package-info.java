/** The service that stores results and serves them. */
@org.jspecify.annotations.NullMarked
package io.farside.report;
