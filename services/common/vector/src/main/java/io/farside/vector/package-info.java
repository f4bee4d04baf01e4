/** What needs the Vector API. The solver finds it by name, and works without it. */
@org.jspecify.annotations.NullMarked
package io.farside.vector;
