/** Stream definitions in YAML and JSON. */
@org.jspecify.annotations.NullMarked
package io.farside.formats.definition;
