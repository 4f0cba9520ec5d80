package dev.jsse.internal.generation;

import dev.jsse.ClientAuthentication;
import dev.jsse.PeerRefusedException;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.provider.ProviderAdapter;
import dev.jsse.internal.provider.TlsProviders;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.RandomSettings;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.internal.trust.PeerVerifier;
import dev.jsse.internal.trust.SessionTrustManager;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * One complete and checked load of a context's material, with a provider's context built on it. Each generation has a
 * context of its own because that is what ends resumption: a JDK context honours its session tickets whatever
 * its trust manager has come to think.
 *
 * @param context the first context, which tells what the provider can do. Connections come from {@link SessionCaches}
 * @param admissions the trust manager of that context
 */
public record LoadedMaterial(
        Identities identities,
        ChainValidator trust,
        PeerVerifier guard,
        SSLContext context,
        SessionTrustManager admissions) {

    /** Throws if the provider can't use these keys. */
    public static LoadedMaterial of(
            ContextSettings settings,
            Identities identities,
            ChainValidator trust,
            Consumer<PeerRefusedException> refusals) {
        PeerVerifier guard = new PeerVerifier(trust, settings, refusals);
        SessionTrustManager admissions = new SessionTrustManager(guard);
        SSLContext context = context(settings, settings.algorithm(), identities, () -> {}, admissions);
        ProviderAdapter.of(context.getProvider()).check(settings, identities);
        return new LoadedMaterial(identities, trust, guard, context, admissions);
    }

    /**
     * A context to ask for defaults. One named for a protocol version enables less, which must not change the policy.
     */
    public SSLContext forDefaults(ContextSettings settings) {
        boolean general = settings.algorithm().equalsIgnoreCase("TLS")
                || context.getProvider().getService("SSLContext", "TLS") == null;
        return general ? context : context(settings, "TLS", identities, () -> {}, guard);
    }

    /** Another context on the same material, which knows none of this one's sessions. */
    public SSLContext newContext(ContextSettings settings, Runnable onFullHandshake, SessionTrustManager peers) {
        return context(settings, settings.algorithm(), identities, onFullHandshake, peers);
    }

    /** A context on this trust that presents a library's keys. */
    SSLContext newContext(ContextSettings settings, KeyManager keys, SessionTrustManager peers) {
        return init(TlsProviders.context(settings, settings.algorithm()), settings, keys, peers);
    }

    public ProviderAdapter adapter() {
        return ProviderAdapter.of(context.getProvider());
    }

    public boolean hasSameMaterial(LoadedMaterial other) {
        return chains().equals(other.chains()) && trust.hasSameMaterial(other.trust);
    }

    private List<List<X509Certificate>> chains() {
        return identities.all().stream().map(Identity::chain).toList();
    }

    private static SSLContext context(
            ContextSettings settings,
            String algorithm,
            Identities identities,
            Runnable onFullHandshake,
            X509ExtendedTrustManager peers) {
        ClientAuthentication demand = settings.server().clientAuthentication();
        X509ExtendedKeyManager keys = identities.keyManager(onFullHandshake, engine -> allowsHandshake(engine, demand));
        SSLContext context = TlsProviders.context(settings, algorithm);
        return init(context, settings, ProviderAdapter.of(context.getProvider()).keys(keys, identities), peers);
    }

    /**
     * Keeps a TLS 1.2 client from making a server sign again and again on one connection. The JDK can refuse
     * renegotiation only for the whole JVM, so the key manager withholds the key from an engine's second handshake. A
     * server may still renegotiate to ask for a certificate that the first handshake did not, as Tomcat and Undertow do
     * for a path that is protected by {@code CLIENT-CERT}.
     */
    private static boolean allowsHandshake(SSLEngine engine, ClientAuthentication configured) {
        return !CipherSuites.isNegotiated(engine.getSession())
                || (engine.getNeedClientAuth() && configured != ClientAuthentication.REQUIRE)
                || (engine.getWantClientAuth() && configured == ClientAuthentication.NONE);
    }

    private static SSLContext init(
            SSLContext context, ContextSettings settings, KeyManager keys, X509ExtendedTrustManager peers) {
        ProviderAdapter adapter = ProviderAdapter.of(context.getProvider());
        RandomSettings random = settings.random();
        try {
            context.init(
                    new KeyManager[] {keys},
                    new TrustManager[] {adapter.trust(peers)},
                    random == null ? adapter.random() : SecureRandoms.create(random));
        } catch (GeneralSecurityException e) {
            throw settings.setting()
                    .child("secureSocketProtocol")
                    .error(
                            "The '" + context.getProtocol() + "' context of "
                                    + context.getProvider().getName() + " does not accept our key and trust managers.",
                            "Use TLS.",
                            e);
        }
        adapter.prepare(context);
        return context;
    }
}
