package dev.jsse.internal.identity;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.Inputs;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.KeySettings;
import java.net.Socket;
import java.security.Principal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** The keys of one load, and the choice among them. */
public final class Identities {

    private final Map<String, Identity> byAlias = new LinkedHashMap<>();
    private final List<Candidate> servers;
    private final List<Candidate> clients;
    private final @Nullable ServerNames serverNames;
    private final boolean aliased;

    private Identities(List<Candidate> candidates, boolean aliased) {
        candidates.forEach(candidate -> byAlias.put(candidate.identity().alias(), candidate.identity()));
        this.servers = fitFor(Candidate.SERVER_USAGE, candidates);
        this.clients = fitFor(Candidate.CLIENT_USAGE, candidates);
        this.serverNames = servers.size() > 1 ? new ServerNames(servers) : null;
        this.aliased = aliased;
    }

    /** With no settings there is no identity. */
    public static Identities load(@Nullable KeySettings settings, Inputs inputs, Warnings warnings) {
        if (settings == null) {
            return new Identities(List.of(), false);
        }
        List<Candidate> candidates = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Identity identity : Stores.identities(settings, inputs, warnings)) {
            String alias = identity.alias();
            for (int n = candidates.size(); !taken.add(alias); n++) {
                alias = identity.alias() + "-" + n;
            }
            candidates.add(
                    new Candidate(new Identity(identity.setting(), alias, identity.key(), identity.chain()), settings));
        }
        return new Identities(candidates, settings.alias() != null);
    }

    /** In the order of the stores, each with an alias of its own. */
    public List<Identity> all() {
        return List.copyOf(byAlias.values());
    }

    /** Those that a server may present. */
    public List<Identity> forServers() {
        return servers.stream().map(Candidate::identity).toList();
    }

    /** Those that a client may present. */
    public List<Identity> forClients() {
        return clients.stream().map(Candidate::identity).toList();
    }

    /** Whether a server must choose between keys by what the client can use, and not just by the name it asks for. */
    public boolean hasSeveralKeyTypesForAName() {
        return serverNames != null && serverNames.mixesKeyTypes();
    }

    /** A manager for these keys alone. */
    public X509ExtendedKeyManager keyManager() {
        return keyManager(() -> {}, engine -> true);
    }

    /**
     * As {@link #keyManager()}.
     *
     * @param onChoice told when a key is chosen, which a server does for each new session
     * @param mayServe whether a server's engine gets a key at all
     */
    public X509ExtendedKeyManager keyManager(Runnable onChoice, Predicate<SSLEngine> mayServe) {
        return new ChoosingKeyManager() {
            @Override
            public @Nullable String chooseEngineServerAlias(
                    String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
                return engine == null || mayServe.test(engine)
                        ? super.chooseEngineServerAlias(keyType, issuers, engine)
                        : null;
            }

            @Override
            Identities identities() {
                return Identities.this;
            }

            @Override
            String aliasOf(Identity identity) {
                onChoice.run();
                return identity.alias();
            }

            @Override
            @Nullable
            Identity identityOf(String alias) {
                return byAlias.get(alias);
            }
        };
    }

    /** The keys that a server may present, the best first. These run in each handshake, so they use no streams. */
    List<Identity> server(
            String keyType, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        SSLSession session = serverNames == null ? null : Handshakes.session(socket, engine);
        List<Candidate> candidates = serverNames == null || session == null ? servers : serverNames.candidates(session);
        // A client's list of CAs is a hint. With one key to offer, or one that the alias names, offer it anyway.
        Principal[] wanted = serverNames == null ? null : issuers;
        List<Identity> issued = fitting(candidates, candidate -> candidate.fitsServer(keyType, wanted, socket, engine));
        return issued.isEmpty() && wanted != null
                ? fitting(candidates, candidate -> candidate.fitsServer(keyType, null, socket, engine))
                : issued;
    }

    List<Identity> client(
            String[] keyTypes, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        return fitting(clients, candidate -> candidate.fitsClient(keyTypes, aliased ? null : issuers, socket, engine));
    }

    private static List<Identity> fitting(List<Candidate> candidates, Predicate<Candidate> fits) {
        List<Identity> fitting = new ArrayList<>(1);
        for (Candidate candidate : candidates) {
            if (fits.test(candidate)) {
                fitting.add(candidate.identity());
            }
        }
        return fitting;
    }

    /** If none is meant for the role, all are offered, and the peer says what it thinks of them. */
    private static List<Candidate> fitFor(String usage, List<Candidate> candidates) {
        List<Candidate> fit =
                candidates.stream().filter(candidate -> candidate.allows(usage)).toList();
        return fit.isEmpty() ? List.copyOf(candidates) : fit;
    }
}
