/** Stream definitions in YAML and JSON. */
@NullMarked
package io.farside.formats.definition;

import org.jspecify.annotations.NullMarked;
