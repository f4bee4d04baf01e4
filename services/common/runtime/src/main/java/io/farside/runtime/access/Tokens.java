package io.farside.runtime.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.runtime.service.BadSetting;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.eclipse.microprofile.config.Config;

/**
 * The API tokens, and the sessions that stand for them in a browser. A session is its end, signed with the token: any
 * process with the same tokens accepts it, and it ends when its token is withdrawn.
 */
final class Tokens {
    static final Duration SESSION_LENGTH = Duration.ofHours(12);

    private static final int SHORTEST = 16;
    private static final String SIGNATURE = "HmacSHA256";
    private static final Pattern SESSION = Pattern.compile("(\\d{1,12})\\.\\p{XDigit}{64}");

    private record Token(byte[] secret, Caller holder) {}

    /** In order of rising role. */
    private final List<Token> tokens = new ArrayList<>();

    Tokens(Config config) {
        for (Role role : List.of(Role.READ, Role.WRITE, Role.ADMIN)) {
            config.getOptionalValue("farside.auth.tokens." + role.label(), String.class)
                    .ifPresent(list -> add(role, list.split(",", -1)));
        }
    }

    boolean isEmpty() {
        return tokens.isEmpty();
    }

    Optional<Caller> holderOf(String presented) {
        return match(presented, Token::secret);
    }

    /** Empty for an unknown token. */
    Optional<String> openSession(String presented, Instant now) {
        return holderOf(presented)
                .map(known -> session(
                        presented.getBytes(UTF_8), now.plus(SESSION_LENGTH).getEpochSecond()));
    }

    Optional<Caller> holderOfSession(String presented, Instant now) {
        Matcher parts = SESSION.matcher(presented);
        long end = parts.matches() ? Long.parseLong(parts.group(1)) : 0;
        return end > now.getEpochSecond()
                ? match(presented, token -> session(token.secret(), end).getBytes(UTF_8))
                : Optional.empty();
    }

    /** Tries every token, in a time that depends only on the length of what was presented. */
    private Optional<Caller> match(String presented, Function<Token, byte[]> expected) {
        byte[] given = presented.getBytes(UTF_8);
        Caller found = null;
        for (Token token : tokens) {
            if (MessageDigest.isEqual(given, expected.apply(token))) {
                found = token.holder();
            }
        }
        return Optional.ofNullable(found);
    }

    private void add(Role role, String[] listed) {
        for (int index = 0; index < listed.length; index++) {
            String secret = listed[index].strip();
            String place = "Token " + (index + 1) + " of FARSIDE_AUTH_TOKENS_" + role.name();
            if (secret.length() < SHORTEST || !secret.matches("\\p{Graph}+")) {
                throw BadSetting.refusal(place + " must be at least " + SHORTEST
                        + " ASCII characters, without spaces. 'openssl rand -hex 32' makes one.");
            }
            tokens.add(new Token(secret.getBytes(UTF_8), new Caller(place, role)));
        }
    }

    private static String session(byte[] secret, long end) {
        try {
            Mac signer = Mac.getInstance(SIGNATURE);
            signer.init(new SecretKeySpec(secret, SIGNATURE));
            return end + "." + HexFormat.of().formatHex(signer.doFinal(("session until " + end).getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java has " + SIGNATURE, e);
        }
    }
}
