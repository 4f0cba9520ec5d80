package dev.jsse.internal.provider;

import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.identity.HandshakeSessions;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.identity.KeyChoices;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.CipherSuites;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/**
 * Conscrypt's server asks for a key of each type that its own TLS 1.2 suites need, whatever the client offered, and
 * keeps the last answer. So this manager chooses among the types itself, and gives one answer.
 */
final class ConscryptKeys extends X509ExtendedKeyManager {

    private final X509ExtendedKeyManager manager;
    private final Provider conscrypt;

    /** That of the server's key, if there is just one. */
    private final @Nullable String onlyType;

    /** Conscrypt would parse any key but its own anew in each handshake. */
    private final Map<String, PrivateKey> parsed = new ConcurrentHashMap<>();

    ConscryptKeys(X509ExtendedKeyManager manager, Identities identities, Provider conscrypt) {
        this.manager = manager;
        this.conscrypt = conscrypt;
        List<Identity> servers = identities.forServers();
        this.onlyType =
                servers.size() == 1 ? servers.get(0).leaf().getPublicKey().getAlgorithm() : null;
    }

    @Override
    public @Nullable String chooseEngineServerAlias(
            String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        Function<String, @Nullable String> choice = type -> manager.chooseEngineServerAlias(type, issuers, engine);
        return engine == null ? choice.apply(keyType) : choose(keyType, engine.getEnabledCipherSuites(), choice);
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal @Nullable [] issuers, @Nullable Socket socket) {
        Function<String, @Nullable String> choice = type -> manager.chooseServerAlias(type, issuers, socket);
        return socket instanceof SSLSocket secure
                ? choose(keyType, secure.getEnabledCipherSuites(), choice)
                : choice.apply(keyType);
    }

    private @Nullable String choose(String asked, String[] suites, Function<String, @Nullable String> choice) {
        if (!asked.equals(firstType(suites))) {
            return null;
        }
        if (onlyType != null) {
            return choice.apply(onlyType);
        }
        ClientHello hello = KeyChoices.observer() instanceof HandshakeTracker tracker ? tracker.hello() : null;
        boolean tls13 = Stream.of(suites).anyMatch(suite -> CipherSuites.worksWith(suite, CipherSuites.TLS_1_3))
                && (hello == null || hello.protocols().contains(CipherSuites.TLS_1_3));
        List<String> algorithms = hello == null
                ? List.of()
                : hello.signatureSchemes().stream().map(ConscryptKeys::jcaName).toList();
        return HandshakeSessions.knowing(
                        new HandshakeSessions.Offer(tls13, algorithms),
                        () -> (tls13 ? List.of("EC", "RSA") : ranked(suites, hello))
                                .stream().map(choice).filter(Objects::nonNull).findFirst())
                .orElse(null);
    }

    /** Near enough to tell the kind of key, and for ECDSA its hash. */
    private static String jcaName(String scheme) {
        return scheme.startsWith("ecdsa") ? scheme.substring(scheme.lastIndexOf('_') + 1) + "withECDSA" : scheme;
    }

    /** One of the types that Conscrypt is sure to ask for. */
    private static String firstType(String[] suites) {
        for (String suite : suites) {
            if (suite.contains("_ECDSA_")) {
                return "EC";
            }
        }
        return "RSA";
    }

    /** Under TLS 1.3 the client's schemes decide, which the manager knows. Before, it is the first suite in common. */
    private static List<String> ranked(String[] suites, @Nullable ClientHello hello) {
        return Stream.of(suites)
                .filter(suite -> suite.contains("_WITH_")
                        && (hello == null || hello.suites().contains(suite)))
                .map(suite -> CipherSuites.canUse(suite, "EC") ? "EC" : "RSA")
                .distinct()
                .toList();
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(@Nullable String alias) {
        PrivateKey key = manager.getPrivateKey(alias);
        return alias == null || key == null || !"PKCS#8".equals(key.getFormat())
                ? key
                : parsed.computeIfAbsent(alias, unused -> parse(key));
    }

    private PrivateKey parse(PrivateKey key) {
        try {
            return KeyFactory.getInstance(key.getAlgorithm(), conscrypt)
                    .generatePrivate(new PKCS8EncodedKeySpec(key.getEncoded()));
        } catch (GeneralSecurityException e) {
            // Conscrypt then tries for itself, and fails the handshake with its own reason.
            return key;
        }
    }

    @Override
    public @Nullable String chooseEngineClientAlias(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return manager.chooseEngineClientAlias(keyTypes, issuers, engine);
    }

    @Override
    public @Nullable String chooseClientAlias(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return manager.chooseClientAlias(keyTypes, issuers, socket);
    }

    @Override
    public String @Nullable [] getServerAliases(String keyType, Principal @Nullable [] issuers) {
        return manager.getServerAliases(keyType, issuers);
    }

    @Override
    public String @Nullable [] getClientAliases(String keyType, Principal @Nullable [] issuers) {
        return manager.getClientAliases(keyType, issuers);
    }

    @Override
    public X509Certificate @Nullable [] getCertificateChain(@Nullable String alias) {
        return manager.getCertificateChain(alias);
    }
}
