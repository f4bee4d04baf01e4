/** What a stage keeps with a partition. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.state;
