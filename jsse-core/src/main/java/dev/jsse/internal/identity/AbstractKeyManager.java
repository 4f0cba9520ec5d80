package dev.jsse.internal.identity;

import dev.jsse.internal.material.Identity;
import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** Gives sockets and engines the same choice of key. Subclasses supply the keys and their aliases. */
abstract class AbstractKeyManager extends X509ExtendedKeyManager {

    abstract Identities identities();

    abstract String aliasOf(Identity identity);

    abstract @Nullable Identity identityOf(String alias);

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return first(KeyChoices.note(issuers, identities().server(keyType, issuers, socket, null)));
    }

    @Override
    public @Nullable String chooseEngineServerAlias(
            String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return first(KeyChoices.note(issuers, identities().server(keyType, issuers, null, engine)));
    }

    @Override
    public @Nullable String chooseClientAlias(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return first(KeyChoices.note(issuers, identities().client(keyTypes, issuers, socket, null, 1)));
    }

    @Override
    public @Nullable String chooseEngineClientAlias(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return first(KeyChoices.note(issuers, identities().client(keyTypes, issuers, null, engine, 1)));
    }

    @Override
    public String @Nullable [] getServerAliases(String keyType, Principal @Nullable [] issuers) {
        return all(identities().server(keyType, issuers, null, null));
    }

    @Override
    public String @Nullable [] getClientAliases(String keyType, Principal @Nullable [] issuers) {
        return all(identities().client(new String[] {keyType}, issuers, null, null, Integer.MAX_VALUE));
    }

    @Override
    public X509Certificate @Nullable [] getCertificateChain(@Nullable String alias) {
        Identity identity = alias == null ? null : identityOf(alias);
        return identity == null ? null : identity.chain().toArray(new X509Certificate[0]);
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(@Nullable String alias) {
        Identity identity = alias == null ? null : identityOf(alias);
        return identity == null ? null : identity.key();
    }

    private @Nullable String first(List<Identity> identities) {
        return identities.isEmpty() ? null : aliasOf(identities.get(0));
    }

    private String @Nullable [] all(List<Identity> identities) {
        return identities.isEmpty()
                ? null
                : identities.stream().map(this::aliasOf).toArray(String[]::new);
    }
}
