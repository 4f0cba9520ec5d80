package dev.jsse.internal.identity;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.KeySettings;
import java.net.Socket;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** The keys of one load, and the choice among them. */
public final class Identities {

    private final Map<String, Identity> byAlias = new LinkedHashMap<>();
    private final Map<String, KeyCandidate> serversByAlias = new HashMap<>();
    private final Set<String> clientAliases = new HashSet<>();
    private final List<KeyCandidate> candidates;
    private final List<KeyCandidate> servers;
    private final List<KeyCandidate> clients;
    private final @Nullable SniIndex sniIndex;
    private final boolean aliased;
    private volatile Consumer<KeyPurpose> onUse = usage -> {};

    private Identities(List<KeyCandidate> candidates, boolean aliased) {
        candidates.forEach(candidate -> byAlias.put(candidate.identity().alias(), candidate.identity()));
        this.candidates = candidates;
        this.servers = fitFor(KeyPurpose.SERVER, candidates);
        this.clients = fitFor(KeyPurpose.CLIENT, candidates);
        servers.forEach(server -> serversByAlias.put(server.identity().alias(), server));
        clients.forEach(client -> clientAliases.add(client.identity().alias()));
        this.sniIndex = servers.size() > 1 ? new SniIndex(servers) : null;
        this.aliased = aliased;
    }

    /** With no settings there is no identity. */
    public static Identities load(@Nullable KeySettings settings, ResourceSnapshot inputs, Warnings warnings) {
        if (settings == null) {
            return new Identities(List.of(), false);
        }
        List<KeyCandidate> candidates = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Identity identity : Stores.identities(settings, inputs, warnings)) {
            String alias = identity.alias();
            for (int n = candidates.size(); !taken.add(alias); n++) {
                alias = identity.alias() + "-" + n;
            }
            candidates.add(new KeyCandidate(
                    new Identity(identity.setting(), alias, identity.key(), identity.chain()), settings));
        }
        return new Identities(candidates, settings.alias() != null);
    }

    /** The same keys for another context, which has its own {@link #onUse} listener. */
    public Identities copy() {
        return new Identities(candidates, aliased);
    }

    /** In the order of the stores, each with an alias of its own. */
    public List<Identity> all() {
        return List.copyOf(byAlias.values());
    }

    /** The identities that a server may present, the valid ones first. */
    public List<Identity> forServers() {
        return validFirst(servers, System.currentTimeMillis()).stream()
                .map(KeyCandidate::identity)
                .toList();
    }

    /** The identities that a client may present, the valid ones first. */
    public List<Identity> forClients() {
        return validFirst(clients, System.currentTimeMillis()).stream()
                .map(KeyCandidate::identity)
                .toList();
    }

    /** Whether a server must choose between keys by what the client can use, and not just by the name it asks for. */
    public boolean hasSeveralKeyTypesForAName() {
        return sniIndex != null && sniIndex.mixesKeyTypes();
    }

    /** Whether every peer that would have got this certificate gets a valid one instead. */
    public boolean hasValidSuccessor(Identity identity, Instant time) {
        long now = time.toEpochMilli();
        X509Certificate old = identity.leaf();
        KeyCandidate server = serversByAlias.get(identity.alias());
        if (server != null
                && (server.isValidAt(now) || sniIndex == null || !sniIndex.hasValidCertificatesFor(server, now))) {
            return false;
        }
        // A successor comes from the same CA or for the same subject, and keeps a SPIFFE ID.
        return !clientAliases.contains(identity.alias())
                || clients.stream()
                        .filter(other -> !other.identity().alias().equals(identity.alias()) && other.isValidAt(now))
                        .map(other -> other.identity().leaf())
                        .anyMatch(next -> Certificates.uriNames(next).containsAll(Certificates.uriNames(old))
                                && (next.getSubjectX500Principal().equals(old.getSubjectX500Principal())
                                        || next.getIssuerX500Principal().equals(old.getIssuerX500Principal())));
    }

    /** Tells of each handshake that asks for a key, whichever manager it asks. */
    public void onUse(Consumer<KeyPurpose> listener) {
        onUse = listener;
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
        return new AbstractKeyManager() {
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

    /** The keys that a server may present, the best first. This runs in each handshake. */
    List<Identity> server(
            String keyType, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        onUse.accept(KeyPurpose.SERVER);
        if (sniIndex == null) {
            // A client's list of CAs is a hint. With one key to offer, or one that the alias names, offer it anyway.
            return serving(servers, keyType, null, socket, engine);
        }
        long now = System.currentTimeMillis();
        SSLSession session = HandshakeSessions.session(socket, engine);
        if (session == null) {
            return serving(validFirst(servers, now), keyType, issuers, socket, engine);
        }
        SniIndex.Choice choice = sniIndex.choose(session, socket, engine, now);
        List<Identity> best = serving(choice.best(), keyType, issuers, socket, engine);
        return best.isEmpty()
                        && !choice.fallback().isEmpty()
                        && HandshakeSessions.hasAlreadyTried(
                                choice.best().get(0).keyType(), keyType, socket, engine)
                ? serving(choice.fallback(), keyType, issuers, socket, engine)
                : best;
    }

    private static List<Identity> serving(
            List<KeyCandidate> candidates,
            String keyType,
            Principal @Nullable [] issuers,
            @Nullable Socket socket,
            @Nullable SSLEngine engine) {
        List<Identity> issued = fitting(
                candidates, candidates.size(), candidate -> candidate.fitsServer(keyType, issuers, socket, engine));
        return issued.isEmpty() && issuers != null ? serving(candidates, keyType, null, socket, engine) : issued;
    }

    /** The keys that a client may present, up to the limit. */
    List<Identity> client(
            String[] keyTypes,
            Principal @Nullable [] issuers,
            @Nullable Socket socket,
            @Nullable SSLEngine engine,
            int limit) {
        onUse.accept(KeyPurpose.CLIENT);
        Principal[] wanted = aliased ? null : issuers;
        // JSSE may ask for one key type at a time, so an expired key must not answer while a valid one of any type
        // will.
        long now = System.currentTimeMillis();
        boolean validOnly = clients.size() > 1 && hasValidClient(now, wanted, socket, engine);
        return fitting(
                clients,
                limit,
                candidate -> (!validOnly || candidate.isValidAt(now))
                        && candidate.fitsClient(keyTypes, wanted, socket, engine));
    }

    private boolean hasValidClient(
            long now, Principal @Nullable [] issuers, @Nullable Socket socket, @Nullable SSLEngine engine) {
        SSLSession session = HandshakeSessions.session(socket, engine);
        for (KeyCandidate candidate : clients) {
            if (candidate.isValidAt(now)
                    && candidate.acceptedBy(session)
                    && candidate.fitsClient(new String[] {candidate.keyType()}, issuers, socket, engine)) {
                return true;
            }
        }
        return false;
    }

    private static List<KeyCandidate> validFirst(List<KeyCandidate> candidates, long now) {
        List<KeyCandidate> sorted = new ArrayList<>(candidates);
        sorted.sort(Comparator.comparing(candidate -> !candidate.isValidAt(now)));
        return sorted;
    }

    private static List<Identity> fitting(List<KeyCandidate> candidates, int limit, Predicate<KeyCandidate> fits) {
        List<Identity> fitting = new ArrayList<>(1);
        for (KeyCandidate candidate : candidates) {
            if (fitting.size() < limit && fits.test(candidate)) {
                fitting.add(candidate.identity());
            }
        }
        return fitting;
    }

    /** If none is meant for the role, all are offered, and the peer decides. */
    private static List<KeyCandidate> fitFor(KeyPurpose usage, List<KeyCandidate> candidates) {
        List<KeyCandidate> fit =
                candidates.stream().filter(candidate -> candidate.allows(usage)).toList();
        return fit.isEmpty() ? List.copyOf(candidates) : fit;
    }
}
