package dev.jsse.internal.identity;

import dev.jsse.internal.Jca;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.settings.KeySettings;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECKey;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** One identity, with a key manager of the configured kind that holds only this key and says if it fits. */
final class KeyCandidate {

    private final Identity identity;
    private final X509ExtendedKeyManager keyManager;
    private final boolean jdkKeyManager;
    private final String scheme;
    private final long validFrom;
    private final long validUntil;

    KeyCandidate(Identity identity, KeySettings settings) {
        this.identity = identity;
        this.keyManager = keyManager(identity, settings);
        this.jdkKeyManager = keyManager.getClass().getModule().equals(SSLEngine.class.getModule());
        this.scheme = scheme(identity.leaf().getPublicKey());
        // What stands above the issuer may be a cross-certificate or a root that no peer looks at.
        List<X509Certificate> essential = identity.chain().stream()
                .limit(2)
                .filter(certificate -> certificate.equals(identity.leaf()) || !ChainBuilder.isSelfIssued(certificate))
                .toList();
        this.validFrom = essential.stream()
                .mapToLong(certificate -> certificate.getNotBefore().toInstant().toEpochMilli())
                .max()
                .orElseThrow();
        this.validUntil = essential.stream()
                .mapToLong(certificate -> certificate.getNotAfter().toInstant().toEpochMilli())
                .min()
                .orElseThrow();
    }

    boolean isValidAt(long millis) {
        return validFrom <= millis && millis <= validUntil;
    }

    String keyType() {
        return identity.leaf().getPublicKey().getAlgorithm();
    }

    Identity identity() {
        return identity;
    }

    boolean fitsServer(
            String requested, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        String keyType = delegateKeyType(requested);
        return (engine != null
                        ? keyManager.chooseEngineServerAlias(keyType, issuers, engine)
                        : keyManager.chooseServerAlias(keyType, issuers, socket))
                != null;
    }

    boolean fitsClient(
            String @Nullable [] requested,
            Principal @Nullable [] issuers,
            @Nullable Socket socket,
            @Nullable SSLEngine engine) {
        String[] keyTypes = requested == null
                ? null
                : Stream.of(requested).map(this::delegateKeyType).toArray(String[]::new);
        return (engine != null
                        ? keyManager.chooseEngineClientAlias(keyTypes, issuers, engine)
                        : keyManager.chooseClientAlias(keyTypes, issuers, socket))
                != null;
    }

    /**
     * BCJSSE asks for a key by a key exchange or a curve, such as {@code ECDHE_RSA} or {@code EC/secp256r1}, where the
     * JDK's key managers know only a key's algorithm. A type that does not fit this key is left as it is.
     */
    private @Nullable String delegateKeyType(@Nullable String requested) {
        if (requested == null || !jdkKeyManager) {
            return requested;
        }
        PublicKey key = identity.leaf().getPublicKey();
        String algorithm = key.getAlgorithm();
        boolean fits = switch (requested) {
            case "ECDHE_RSA", "DHE_RSA", "KE:RSA" -> algorithm.equals("RSA");
            case "DHE_DSS" -> algorithm.equals("DSA");
            case "ECDHE_ECDSA" -> algorithm.equals("EC");
            case "Ed25519", "Ed448" ->
                key instanceof EdECKey edwards && edwards.getParams().getName().equals(requested);
            default ->
                requested.startsWith("EC/")
                        && key instanceof ECPublicKey ec
                        && requested.contains(
                                String.valueOf(ec.getParams().getOrder().bitLength()));
        };
        return fits ? algorithm : requested;
    }

    /** Whether the peer named a signature algorithm that this key can make. A peer that named none accepts any. */
    boolean acceptedBy(@Nullable SSLSession session) {
        if (!(session instanceof ExtendedSSLSession extended)) {
            return true;
        }
        List<String> algorithms = HandshakeSessions.peerAlgorithms(extended);
        for (String algorithm : algorithms) {
            String name = algorithm.toUpperCase(Locale.ROOT);
            if (name.contains(scheme)
                    || (name.endsWith("ECDSA") && scheme.endsWith("ECDSA") && !HandshakeSessions.isTls13(session))) {
                return true;
            }
        }
        return algorithms.isEmpty();
    }

    boolean allows(KeyPurpose usage) {
        return usage.isAllowedBy(identity.leaf());
    }

    /** A part of the JCA names of the key's signatures. TLS 1.3 ties each curve to one hash. */
    private static String scheme(PublicKey key) {
        if (key instanceof ECPublicKey ec) {
            return "SHA" + Math.min(ec.getParams().getOrder().bitLength(), 512) + "WITHECDSA";
        }
        String algorithm = key.getAlgorithm().toUpperCase(Locale.ROOT);
        return algorithm.startsWith("ED") ? "ED" : algorithm.equals("DSA") ? "WITHDSA" : algorithm;
    }

    private static X509ExtendedKeyManager keyManager(Identity identity, KeySettings settings) {
        String algorithm = Objects.requireNonNullElseGet(settings.algorithm(), KeyManagerFactory::getDefaultAlgorithm);
        KeyManagerFactory factory = Jca.get(
                settings.setting(),
                "algorithm",
                "KeyManagerFactory",
                algorithm,
                settings.provider(),
                KeyManagerFactory::getInstance);
        try {
            factory.init(MemoryKeyStore.ofKeys(List.of(identity)), new char[0]);
        } catch (GeneralSecurityException e) {
            throw settings.setting()
                    .error(
                            "The " + algorithm + " key manager does not accept the key '" + identity.alias() + "'.",
                            "Use another algorithm or provider.",
                            e);
        }
        for (KeyManager manager : factory.getKeyManagers()) {
            if (manager instanceof X509ExtendedKeyManager extended) {
                return extended;
            }
        }
        throw settings.setting()
                .child("algorithm")
                .error(
                        "The " + algorithm + " key manager does not support SSLEngine.",
                        "Use another algorithm or provider.");
    }
}
