package io.farside.runtime.access;

/** Someone whose credentials were accepted. The id tells callers apart, and holds no secret. */
record Caller(String id, Role role) {}
