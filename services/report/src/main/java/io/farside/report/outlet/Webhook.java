package io.farside.report.outlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.runtime.service.UnavailableException;
import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jboss.logging.Logger;

/** Posts alerts to a URL that the operator has named. The URL may hold a secret, so no message repeats it. */
public final class Webhook implements Receiver {
    /** The setting that holds the URLs, with white space between them. */
    public static final String SETTING = "farside.webhooks";

    /** With the attempts, within the turn that an {@link Outlet} has before Kafka gives the alert to another replica. */
    static final List<Duration> PAUSES =
            LongStream.of(1, 2, 4, 8).mapToObj(Duration::ofSeconds).toList();

    private static final Logger LOG = Logger.getLogger(Webhook.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** These fault the message and not the address, so to insist would keep every later alert from the receiver. */
    private static final Set<Integer> REFUSALS = Set.of(400, 409, 413, 422);

    private static final int MOST_REFUSALS = 4;

    private final String name;
    private final URI address;
    private final Deliveries deliveries;
    private final List<Duration> pauses;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(PATIENCE)
            .build();

    Webhook(String name, URI address, Deliveries deliveries, List<Duration> pauses) {
        this.name = name;
        this.address = address;
        this.deliveries = deliveries;
        this.pauses = pauses;
    }

    /** Checks a URL, which an error calls by its {@code place}. */
    @SuppressWarnings("UnusedException") // The cause would repeat the URL.
    public static URI address(String url, String place) {
        String form = place + " must be http[s]://[USER:PASSWORD@]HOST[:PORT][/PATH], with special characters"
                + " percent-encoded.";
        try {
            URI address = new URI(url);
            if (!url.matches("https?://.*") || address.getHost() == null || address.getPort() > 65_535) {
                throw new InvalidInputException(form);
            }
            return address;
        } catch (URISyntaxException e) {
            throw new InvalidInputException(form);
        }
    }

    @Override
    public Optional<String> take(String stream, byte[] message) throws InterruptedException {
        int refusals = 0;
        for (int attempt = 0; ; attempt++) {
            String failure;
            try {
                int status = post(message);
                if (status / 100 == 2) {
                    deliveries.delivered(1);
                    return Optional.empty();
                }
                refusals += REFUSALS.contains(status) ? 1 : 0;
                failure = name + " answered " + status + " to an alert of stream " + stream + ".";
            } catch (IOException e) {
                // Its message can quote what the receiver sent, which may echo the URL.
                failure = name + " could not be reached (" + e.getClass().getSimpleName() + ").";
            }
            if (attempt == pauses.size()) {
                throw new UnavailableException(failure);
            }
            deliveries.failed();
            if (refusals == MOST_REFUSALS) {
                deliveries.refused();
                return Optional.of(failure);
            }
            if (attempt == 0) {
                LOG.warnf("%s It will be tried again.", failure);
            }
            Thread.sleep(pauses.get(attempt).toMillis());
        }
    }

    private int post(byte[] message) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .timeout(PATIENCE)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(message));
        if (address.getUserInfo() != null) {
            byte[] credentials = address.getUserInfo().getBytes(UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
        }
        // The time limit ends with the headers, so the body, which could go on for ever, is not read.
        HttpResponse<InputStream> response = client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }
}
