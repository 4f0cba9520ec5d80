package dev.jsse.internal.identity;

import dev.jsse.internal.Jca;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.settings.KeySettings;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PublicKey;
import java.security.cert.CertificateParsingException;
import java.security.interfaces.ECPublicKey;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** One identity, with a key manager of the configured kind that holds nothing else and judges whether it fits. */
final class Candidate {

    static final String SERVER_USAGE = "1.3.6.1.5.5.7.3.1";
    static final String CLIENT_USAGE = "1.3.6.1.5.5.7.3.2";
    private static final String ANY_USAGE = "2.5.29.37.0";

    private final Identity identity;
    private final X509ExtendedKeyManager judge;
    private final String scheme;

    Candidate(Identity identity, KeySettings settings) {
        this.identity = identity;
        this.judge = judge(identity, settings);
        this.scheme = scheme(identity.leaf().getPublicKey());
    }

    Identity identity() {
        return identity;
    }

    boolean fitsServer(
            String keyType, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        return (engine != null
                        ? judge.chooseEngineServerAlias(keyType, issuers, engine)
                        : judge.chooseServerAlias(keyType, issuers, socket))
                != null;
    }

    boolean fitsClient(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        return (engine != null
                        ? judge.chooseEngineClientAlias(keyTypes, issuers, engine)
                        : judge.chooseClientAlias(keyTypes, issuers, socket))
                != null;
    }

    /** Whether the peer named a signature algorithm that this key can make. A peer that named none accepts any. */
    boolean acceptedBy(@Nullable SSLSession session) {
        if (!(session instanceof ExtendedSSLSession extended)) {
            return true;
        }
        String[] algorithms = extended.getPeerSupportedSignatureAlgorithms();
        for (String algorithm : algorithms) {
            String name = algorithm.toUpperCase(Locale.ROOT);
            if (name.contains(scheme)
                    || (name.endsWith("ECDSA")
                            && scheme.endsWith("ECDSA")
                            && !"TLSv1.3".equals(session.getProtocol()))) {
                return true;
            }
        }
        return algorithms.length == 0;
    }

    /** Whether the certificate's extended key usage, if it has one, allows a role. */
    boolean allows(String usage) {
        try {
            List<String> usages = identity.leaf().getExtendedKeyUsage();
            return usages == null || usages.contains(usage) || usages.contains(ANY_USAGE);
        } catch (CertificateParsingException e) {
            return false;
        }
    }

    /** A part of the JCA names of the key's signatures. TLS 1.3 ties each curve to one hash. */
    private static String scheme(PublicKey key) {
        if (key instanceof ECPublicKey ec) {
            return "SHA" + Math.min(ec.getParams().getOrder().bitLength(), 512) + "WITHECDSA";
        }
        String algorithm = key.getAlgorithm().toUpperCase(Locale.ROOT);
        return algorithm.startsWith("ED") ? "ED" : algorithm.equals("DSA") ? "WITHDSA" : algorithm;
    }

    private static X509ExtendedKeyManager judge(Identity identity, KeySettings settings) {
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
                            "The " + algorithm + " key manager does not take the key '" + identity.alias() + "'.",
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
                        "The " + algorithm + " key manager can't serve an SSLEngine.",
                        "Use another algorithm or provider.");
    }
}
