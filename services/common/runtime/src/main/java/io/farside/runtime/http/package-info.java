/** What the services' routes share: errors, paging and draining. */
@NullMarked
package io.farside.runtime.http;

import org.jspecify.annotations.NullMarked;
