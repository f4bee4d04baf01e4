/** Who may do what over HTTP: tokens, OpenID Connect, TLS, the guards for browsers, and the rate limit. */
@NullMarked
package io.farside.runtime.access;

import org.jspecify.annotations.NullMarked;
