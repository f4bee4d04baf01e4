/** What a stage keeps with a partition. */
@NullMarked
package io.farside.runtime.state;

import org.jspecify.annotations.NullMarked;
