package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.gatewayapi.v1.HTTPRoute;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The regular expressions by which a proxy splits the API between services. */
record RoutingRules(List<Rule> rules) {
    private static final Pattern NGINX_LOCATION =
            Pattern.compile("location ~ \\^(\\S+) \\{ proxy_pass http://\\$(\\w+);");

    record Rule(String expression, String service) {}

    static RoutingRules of(Ingress ingress) {
        return new RoutingRules(ingress.getSpec().getRules().get(0).getHttp().getPaths().stream()
                .map(path ->
                        new Rule(path.getPath(), path.getBackend().getService().getName()))
                .toList());
    }

    static RoutingRules of(HTTPRoute route) {
        return new RoutingRules(route.getSpec().getRules().stream()
                .map(rule -> new Rule(
                        rule.getMatches().get(0).getPath().getValue(),
                        rule.getBackendRefs().get(0).getName()))
                .toList());
    }

    /** With the services named as the chart names them. */
    static RoutingRules ofNginx(String configuration) {
        return new RoutingRules(NGINX_LOCATION
                .matcher(configuration)
                .results()
                .map(location -> new Rule(location.group(1), "farside-" + location.group(2)))
                .toList());
    }

    /** Where a path can end up: proxies anchor a rule at both ends, one or none, and take the first or the longest. */
    Set<String> destinations(String path) {
        List<Rule> longestFirst = rules.stream()
                .sorted(Comparator.comparing(rule -> -rule.expression().length()))
                .toList();
        Set<String> services = new TreeSet<>();
        for (List<Rule> order : List.of(rules, longestFirst)) {
            for (Predicate<Matcher> test :
                    List.<Predicate<Matcher>>of(Matcher::matches, Matcher::lookingAt, Matcher::find)) {
                List<Rule> matching = order.stream()
                        .filter(rule -> test.test(Pattern.compile(rule.expression(), Pattern.CASE_INSENSITIVE)
                                .matcher(path)))
                        .toList();
                assertThat(matching).as(path).isNotEmpty();
                services.add(matching.get(0).service());
            }
        }
        return services;
    }
}
