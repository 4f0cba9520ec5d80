package dev.jsse.internal.identity;

import dev.jsse.internal.material.Identity;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses from the newest keys, for libraries that build a context of their own.
 *
 * <p>A handshake asks for an alias, then its key, then its chain, and a rotation may come between. So each choice gets
 * an alias of its own, which stands for that identity for as long as the handshake holds the alias.
 */
public final class FollowingKeyManager extends ChoosingKeyManager {

    private final Supplier<Identities> newest;
    private final Map<String, Identity> chosen = Collections.synchronizedMap(new WeakHashMap<>());
    private final AtomicLong choices = new AtomicLong();

    public FollowingKeyManager(Supplier<Identities> newest) {
        this.newest = newest;
    }

    @Override
    Identities identities() {
        return newest.get();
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
