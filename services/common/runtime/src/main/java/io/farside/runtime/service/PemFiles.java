package io.farside.runtime.service;

import io.vertx.core.Vertx;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Optional;
import javax.net.ssl.X509KeyManager;
import org.eclipse.microprofile.config.Config;

/** Certificates and keys that settings name. They are tried at start-up, so that a bad one is not found by a client. */
public final class PemFiles {
    private PemFiles() {}

    /** The files in {@code PREFIX_CERTIFICATE} and {@code PREFIX_KEY}, if those are set. */
    public static Optional<PemKeyCertOptions> identity(Vertx vertx, Config config, String prefix) {
        Optional<String> certificate = config.getOptionalValue(prefix + "_CERTIFICATE", String.class);
        Optional<String> key = config.getOptionalValue(prefix + "_KEY", String.class);
        String names = prefix + "_CERTIFICATE and " + prefix + "_KEY";
        if (certificate.isPresent() != key.isPresent()) {
            throw BadSetting.refusal("Set both " + names + ", or neither.");
        }
        return certificate.map(path -> {
            PemKeyCertOptions pair = new PemKeyCertOptions().addCertPath(path).addKeyPath(key.orElseThrow());
            boolean matching;
            try {
                matching = belongTogether(pair.loadKeyStore(vertx).aliases().nextElement(), (X509KeyManager)
                        pair.getKeyManagerFactory(vertx).getKeyManagers()[0]);
            } catch (Exception e) {
                // No path is quoted, since a common mistake is to put the key itself in its place.
                throw BadSetting.refusal(
                        names + " must name readable PEM files: a certificate, and its unencrypted RSA or EC key.");
            }
            if (!matching) {
                throw BadSetting.refusal(names + " do not belong together: the key is another certificate's.");
            }
            return pair;
        });
    }

    public static Optional<PemTrustOptions> authorities(Vertx vertx, Config config, String variable) {
        return config.getOptionalValue(variable, String.class).map(path -> {
            PemTrustOptions trusted = new PemTrustOptions().addCertPath(path);
            try {
                trusted.loadKeyStore(vertx);
            } catch (Exception e) {
                throw BadSetting.refusal(variable + " must name a readable PEM file of certificates.");
            }
            return trusted;
        });
    }

    private static boolean belongTogether(String alias, X509KeyManager keys) throws GeneralSecurityException {
        PublicKey certified = keys.getCertificateChain(alias)[0].getPublicKey();
        Signature signature =
                Signature.getInstance(certified.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(keys.getPrivateKey(alias));
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        return signature.verify(signed);
    }
}
