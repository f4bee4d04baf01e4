package io.farside.runtime.access;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import java.util.List;

/** Passes on unchanged the settings that can hold a secret, in which a dollar sign starts no expression. */
public final class LiteralSecrets implements ConfigSourceInterceptor {
    private static final long serialVersionUID = 1L;
    private static final List<String> PREFIXES = List.of(
            "farside.auth.tokens.", "farside.kafka.", "farside.mqtt.password", "quarkus.oidc.credentials.secret");

    @Override
    public ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
        return PREFIXES.stream().anyMatch(name::startsWith)
                ? Expressions.withoutExpansion(() -> context.proceed(name))
                : context.proceed(name);
    }
}
