package dev.jsse.testing;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedKeyManager;

/** The other end of a test's handshake, made with the JDK alone so that it shares no fault with the product. */
public final class PlainJsse {

    private PlainJsse() {}

    /** A context that presents the identity, if there is one, whichever CAs the peer asks for. */
    public static SSLContext context(TestCertificate identity, TestCertificate... trusted) {
        return Unchecked.get(() -> {
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(TestFiles.trustStore("JKS", trusted));
            // Under this name it has both protocols, whatever jdk.tls.client.protocols or jdk.tls.server.protocols
            // says.
            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(
                    identity == null
                            ? new KeyManager[0]
                            : new KeyManager[] {presenting(identity.keys().getPrivate(), identity.chain())},
                    trust.getTrustManagers(),
                    null);
            return context;
        });
    }

    /** A manager that sends exactly this chain, sound or not. */
    public static KeyManager presenting(PrivateKey key, List<X509Certificate> chain) {
        return new X509ExtendedKeyManager() {
            private String aliasFor(String... keyTypes) {
                return List.of(keyTypes).contains(chain.get(0).getPublicKey().getAlgorithm()) ? "only" : null;
            }

            @Override
            public String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
                return aliasFor(keyTypes);
            }

            @Override
            public String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
                return aliasFor(keyTypes);
            }

            @Override
            public String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
                return aliasFor(keyType);
            }

            @Override
            public String chooseEngineServerAlias(String keyType, Principal[] issuers, SSLEngine engine) {
                return aliasFor(keyType);
            }

            @Override
            public String[] getClientAliases(String keyType, Principal[] issuers) {
                return new String[] {"only"};
            }

            @Override
            public String[] getServerAliases(String keyType, Principal[] issuers) {
                return new String[] {"only"};
            }

            @Override
            public X509Certificate[] getCertificateChain(String alias) {
                return chain.toArray(new X509Certificate[0]);
            }

            @Override
            public PrivateKey getPrivateKey(String alias) {
                return key;
            }
        };
    }
}
