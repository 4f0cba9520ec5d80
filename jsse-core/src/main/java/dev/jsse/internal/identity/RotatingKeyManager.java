package dev.jsse.internal.identity;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.Identity;
import java.net.Socket;
import java.security.Principal;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Chooses from the newest keys, for libraries that build a context of their own.
 *
 * <p>A handshake asks for an alias, then its key, then its chain, and a rotation may come between. So each choice gets
 * an alias of its own, which stands for that identity for as long as the handshake holds the alias.
 */
public final class RotatingKeyManager extends AbstractKeyManager {

    private final Supplier<Identities> current;
    private final Map<String, Identity> chosen = Collections.synchronizedMap(new WeakHashMap<>());
    private final AtomicLong choices = new AtomicLong();
    private final @Nullable Setting clientsRequiredBy;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** With a setting that requires client certificates, a server that does not require them gets no key. */
    public RotatingKeyManager(Supplier<Identities> current, @Nullable Setting clientsRequiredBy) {
        this.current = current;
        this.clientsRequiredBy = clientsRequiredBy;
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return socket instanceof SSLSocket tls && lacksRequiredClientAuth(tls.getNeedClientAuth())
                ? null
                : super.chooseServerAlias(keyType, issuers, socket);
    }

    @Override
    public @Nullable String chooseEngineServerAlias(
            String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return engine != null && lacksRequiredClientAuth(engine.getNeedClientAuth())
                ? null
                : super.chooseEngineServerAlias(keyType, issuers, engine);
    }

    /** It is too late to ask for a certificate here: the handshake has already copied the connection's settings. */
    private boolean lacksRequiredClientAuth(boolean needsClientAuth) {
        if (clientsRequiredBy == null || needsClientAuth) {
            return false;
        }
        if (!warned.getAndSet(true)) {
            Warnings.logged()
                    .add(
                            clientsRequiredBy,
                            "A server that was built from this context's key manager does not require client"
                                    + " certificates, so its handshakes are refused. Give it the context's SSLContext,"
                                    + " or turn on its own setting for them, such as setNeedClientAuth(true).");
        }
        return true;
    }

    @Override
    Identities identities() {
        return current.get();
    }

    @Override
    String aliasOf(Identity identity) {
        String alias = identity.alias() + "#" + choices.incrementAndGet();
        chosen.put(alias, identity);
        return alias;
    }

    @Override
    @Nullable
    Identity identityOf(String alias) {
        return chosen.get(alias);
    }
}
