/** Results as PNG pictures. */
@NullMarked
package io.farside.formats.plot;

import org.jspecify.annotations.NullMarked;
