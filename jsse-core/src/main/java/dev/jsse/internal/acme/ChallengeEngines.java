package dev.jsse.internal.acme;

import dev.jsse.AcmeKeyType;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.connection.HandshakeOnlyEngine;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.material.bc.Signing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralNames;

/**
 * Makes the engines that answer {@code tls-alpn-01} (RFC 8737). They come from the JVM's own provider with its
 * defaults, since the CA is none of the context's peers and may not meet its policy.
 */
final class ChallengeEngines {

    static final String PROTOCOL = "acme-tls/1";

    private static final String ACME_IDENTIFIER = "1.3.6.1.5.5.7.1.31";
    private static final int MAX_CACHED = 128;

    private final Setting setting;

    /** A CA asks from several places, and anyone else may ask too, so each certificate is made once. */
    private final Map<String, SSLContext> contexts = new HashMap<>();

    ChallengeEngines(Setting setting) {
        this.setting = setting;
    }

    /** Stops start-up if the provider can't negotiate the challenge's protocol. */
    void check() {
        String provider = "TLS provider";
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            provider = "provider " + context.getProvider().getName();
            context.init(new KeyManager[0], new TrustManager[0], null);
            SSLEngine engine = configured(context);
            // The base class throws, so this tells whether the provider knows ALPN.
            engine.getApplicationProtocol();
            if (engine.getEnabledProtocols().length == 0) {
                throw new GeneralSecurityException("Neither TLS 1.2 nor TLS 1.3 is enabled");
            }
        } catch (GeneralSecurityException | RuntimeException e) {
            throw setting.child("challenge")
                    .error("The JVM's " + provider + " can't answer tls-alpn-01.", "Set this to http-01.", e);
        }
    }

    synchronized SSLEngine engine(String domain, String authorization) throws GeneralSecurityException, IOException {
        String key = domain + " " + authorization;
        SSLContext context = contexts.get(key);
        if (context == null) {
            if (contexts.size() == MAX_CACHED) {
                contexts.clear();
            }
            context = context(domain, authorization);
            contexts.put(key, context);
        }
        return new HandshakeOnlyEngine(configured(context));
    }

    private static SSLEngine configured(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setApplicationProtocols(new String[] {PROTOCOL});
        parameters.setProtocols(Stream.of(parameters.getProtocols())
                .filter(List.of("TLSv1.3", "TLSv1.2")::contains)
                .toArray(String[]::new));
        engine.setSSLParameters(parameters);
        return engine;
    }

    private SSLContext context(String domain, String authorization) throws GeneralSecurityException, IOException {
        KeyPair keys = AcmeKeys.generate(AcmeKeyType.EC_P256);
        Identity identity = new Identity(
                setting, "challenge", keys.getPrivate(), List.of(certificate(keys, domain, authorization)));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(MemoryKeyStore.ofKeys(List.of(identity)), new char[0]);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(factory.getKeyManagers(), new TrustManager[0], null);
        return context;
    }

    /** acme4j's would need an RSA key, which takes too long to make on a server's I/O thread. */
    private static X509Certificate certificate(KeyPair keys, String domain, String authorization)
            throws GeneralSecurityException, IOException {
        X500Principal name = new X500Principal("CN=ACME challenge");
        byte[] proof = Certificates.sha256(authorization.getBytes(StandardCharsets.UTF_8));
        ExtensionsGenerator extensions = new ExtensionsGenerator();
        extensions.addExtension(
                Extension.subjectAlternativeName, false, new GeneralNames(Signing.alternativeName(domain)));
        extensions.addExtension(new ASN1ObjectIdentifier(ACME_IDENTIFIER), true, new DEROctetString(proof));
        return Signing.certificate(name, keys.getPublic(), Duration.ofDays(1), extensions, name, keys.getPrivate());
    }
}
