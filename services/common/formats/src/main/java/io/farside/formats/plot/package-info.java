/** Results as PNG pictures. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.plot;
