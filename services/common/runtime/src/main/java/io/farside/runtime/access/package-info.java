/** Who may do what over HTTP: tokens, OpenID Connect, TLS, the guards for browsers, and the rate limit. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.access;
