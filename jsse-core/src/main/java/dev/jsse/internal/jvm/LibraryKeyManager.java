package dev.jsse.internal.jvm;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * A library's key manager as a client of any provider. BCJSSE asks for key types such as {@code EC/secp256r1}, which
 * other managers don't know, and the library did not choose that provider.
 */
final class LibraryKeyManager extends X509ExtendedKeyManager {

    private final X509KeyManager manager;

    LibraryKeyManager(X509KeyManager manager) {
        this.manager = manager;
    }

    @Override
    public @Nullable String chooseClientAlias(String[] types, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return manager.chooseClientAlias(withoutCurves(types), issuers, socket);
    }

    @Override
    public @Nullable String chooseEngineClientAlias(
            String[] types, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return manager instanceof X509ExtendedKeyManager extended
                ? extended.chooseEngineClientAlias(withoutCurves(types), issuers, engine)
                : null;
    }

    @Override
    public String @Nullable [] getClientAliases(String type, Principal @Nullable [] issuers) {
        return manager.getClientAliases(type, issuers);
    }

    @Override
    public X509Certificate @Nullable [] getCertificateChain(String alias) {
        return manager.getCertificateChain(alias);
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(String alias) {
        return manager.getPrivateKey(alias);
    }

    @Override
    public @Nullable String chooseServerAlias(String type, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return null;
    }

    @Override
    public String @Nullable [] getServerAliases(String type, Principal @Nullable [] issuers) {
        return null;
    }

    private static String[] withoutCurves(String[] types) {
        return Stream.of(types).map(type -> type.split("/", 2)[0]).toArray(String[]::new);
    }
}
