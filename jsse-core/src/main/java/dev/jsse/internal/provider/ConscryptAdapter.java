package dev.jsse.internal.provider;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import java.lang.reflect.Method;
import java.security.Provider;
import java.util.List;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** Conscrypt, which does the whole handshake in BoringSSL. */
final class ConscryptAdapter implements ProviderAdapter {

    static final String PROVIDER = "org.conscrypt.OpenSSLProvider";

    private static final String API = "org.conscrypt.Conscrypt";

    /** Conscrypt keeps ten, and a TLS 1.3 server sends two for each connection. */
    private static final int CLIENT_SESSIONS = 1024;

    private static final String[] ONLY_TLS_1_3 = {CipherSuites.TLS_1_3};
    private static final String[] ANY_OLDER_SUITE = {"TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256"};

    private final Provider provider;
    private final Method engineTickets;
    private final Method socketTickets;
    private final Method hostname;
    private final ConscryptBuffers buffers;

    ConscryptAdapter(Provider provider, ProviderApi library) {
        this.provider = provider;
        this.engineTickets = library.method(API, "setUseSessionTickets", SSLEngine.class, boolean.class);
        this.socketTickets = library.method(API, "setUseSessionTickets", SSLSocket.class, boolean.class);
        this.hostname = library.method(API, "setHostname", SSLSocket.class, String.class);
        this.buffers = new ConscryptBuffers(library);
    }

    static Provider newProvider(ProviderApi library) throws ReflectiveOperationException {
        library.method(API, "checkAvailability").invoke(null);
        return (Provider) library.method(API, "newProvider").invoke(null);
    }

    @Override
    public boolean isStandard() {
        return false;
    }

    @Override
    public boolean isNative() {
        return true;
    }

    @Override
    public String describe() {
        return "Conscrypt's BoringSSL";
    }

    @Override
    public void check(ContextSettings settings, Identities identities) {
        ConscryptLimits.check(settings, identities);
    }

    @Override
    public List<String> allowedSuites(List<String> listed) {
        return ConscryptLimits.allowedSuites(listed);
    }

    @Override
    public void checkLists(PolicySettings side, List<String> protocols, List<String> suites, Warnings warnings) {
        ConscryptLimits.checkLists(side, protocols, suites, warnings);
    }

    @Override
    public Predicate<String> groupTest(SSLContext context) {
        return name -> ClientHelloProbe.offersOnly(
                name,
                context,
                engine -> engine.setSSLParameters(new GroupParameters(List.of(name))),
                ClientHello::groups);
    }

    @Override
    public X509ExtendedKeyManager keys(X509ExtendedKeyManager manager, Identities identities) {
        return new ConscryptKeys(manager, identities, provider);
    }

    @Override
    public void prepare(SSLContext context) {
        context.getClientSessionContext().setSessionCacheSize(CLIENT_SESSIONS);
    }

    /** With plain ones, Conscrypt throws and catches an exception for each connection on Java 17. */
    @Override
    public SSLParameters blankParameters(Policy policy) {
        return new GroupParameters(policy.namedGroups());
    }

    @Override
    public void prepare(SSLEngine engine, Policy policy) {
        ProviderApi.call(engineTickets, null, engine, true);
        if (!policy.namedGroups().isEmpty()) {
            engine.setSSLParameters(new GroupParameters(policy.namedGroups()));
        }
    }

    @Override
    public void prepare(SSLSocket socket, Policy policy) {
        ProviderApi.call(socketTickets, null, socket, true);
        if (!policy.namedGroups().isEmpty()) {
            socket.setSSLParameters(new GroupParameters(policy.namedGroups()));
        }
    }

    @Override
    public void beforeHandshake(SSLEngine engine) {
        if (!engine.getUseClientMode() && asksForNoKey(engine.getEnabledCipherSuites())) {
            engine.setEnabledProtocols(ONLY_TLS_1_3);
            engine.setEnabledCipherSuites(ANY_OLDER_SUITE);
        }
    }

    @Override
    public void beforeHandshake(SSLSocket socket) {
        if (!socket.getUseClientMode() && asksForNoKey(socket.getEnabledCipherSuites())) {
            socket.setEnabledProtocols(ONLY_TLS_1_3);
            socket.setEnabledCipherSuites(ANY_OLDER_SUITE);
        }
    }

    /**
     * A server asks for keys by its older suites, even under TLS 1.3, so it needs one that it can't negotiate.
     * Conscrypt lists the suites of TLS 1.3 only while that protocol is enabled.
     */
    private static boolean asksForNoKey(String[] suites) {
        boolean tls13 = false;
        for (String suite : suites) {
            if (suite.contains("_WITH_")) {
                return false;
            }
            tls13 |= CipherSuites.worksWith(suite, CipherSuites.TLS_1_3);
        }
        return tls13;
    }

    @Override
    public void releaseBuffers(SSLEngine engine) {
        buffers.drop(engine);
    }

    @Override
    public void setHost(SSLSocket socket, String host) {
        ProviderApi.call(hostname, null, socket, host);
    }

    /** Conscrypt asks any parameters for their groups by reflection, the only way to an engine's on Java 17. */
    public static final class GroupParameters extends SSLParameters {

        private final List<String> groups;

        GroupParameters(List<String> groups) {
            this.groups = groups;
        }

        @SuppressWarnings("MissingOverride") // SSLParameters has it from Java 20 on.
        public String @Nullable [] getNamedGroups() {
            return groups.isEmpty() ? null : groups.toArray(new String[0]);
        }
    }
}
