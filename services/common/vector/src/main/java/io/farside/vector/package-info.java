/** What needs the Vector API. The solver finds it by name, and works without it. */
@NullMarked
package io.farside.vector;

import org.jspecify.annotations.NullMarked;
