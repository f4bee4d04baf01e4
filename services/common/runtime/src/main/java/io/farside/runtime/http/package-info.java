/** What the services' routes share: errors, paging and draining. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.http;
