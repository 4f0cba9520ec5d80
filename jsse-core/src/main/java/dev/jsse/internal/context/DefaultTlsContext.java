package dev.jsse.internal.context;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.connection.ConnectionFactory;
import dev.jsse.internal.connection.PolicyContext;
import dev.jsse.internal.dev.DevCertificates;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.generation.RiskWarnings;
import dev.jsse.internal.material.Subscriptions;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.policy.PolicyResolver;
import dev.jsse.internal.reload.FilePoller;
import dev.jsse.internal.reload.InheritedMaterial;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.DevDirectory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A loaded context: policies that are fixed, over material that can be replaced. */
public final class DefaultTlsContext implements TlsContext {

    /** The caller of {@link #open()} starts its server next, and a challenge must not come before that listens. */
    private static final Duration SERVER_START = Duration.ofSeconds(2);

    private final ContextSettings settings;
    private final Subscriptions sources;
    private final MaterialReloader reloader;
    private final boolean inheritsKeys;
    private final SSLContext bothSides;
    private final DefaultTlsSide client;
    private final @Nullable DefaultTlsSide server;
    private final @Nullable AcmeManager acme;
    private @Nullable FilePoller poller;

    /** The context from which this one inherits material. */
    private volatile @Nullable DefaultTlsContext parent;

    private volatile boolean neverChanges;
    private volatile boolean serving;

    private DefaultTlsContext(
            ContextSettings settings, Subscriptions sources, Warnings warnings, @Nullable InheritedMaterial inherited) {
        this.settings = settings;
        this.sources = sources;
        this.reloader = new MaterialReloader(settings, sources, warnings, inherited);
        this.inheritsKeys = inherited != null && inherited.keys();
        PolicyResolver policies = new PolicyResolver(
                settings,
                reloader.current().forDefaults(settings),
                reloader.current().adapter(),
                warnings);
        ConnectionFactory clients = new ConnectionFactory(reloader, policies.client());
        ConnectionFactory unknown = new ConnectionFactory(reloader, policies.shared());
        this.client = new DefaultTlsSide(reloader, clients);
        if (settings.keys() == null && !settings.server().configured()) {
            // A client's suites may all be ones that a server drops by default, which is no fault until it serves.
            this.server = null;
            this.acme = null;
            this.bothSides = PolicyContext.ofBothSides(
                    reloader, unknown, clients, () -> new ConnectionFactory(reloader, policies.server()));
        } else {
            ConnectionFactory servers = new ConnectionFactory(reloader, policies.server());
            this.server = settings.keys() == null ? null : new DefaultTlsSide(reloader, servers);
            this.bothSides = PolicyContext.ofBothSides(reloader, unknown, clients, () -> {
                serving = true;
                return servers;
            });
            reloader.checkKeysAgainst(servers.policy());
            AcmeSettings ordered = settings.acme();
            this.acme = ordered == null ? null : new AcmeManager(ordered, reloader, servers.policy(), warnings);
            if (acme != null) {
                acme.installRouter(servers, unknown);
            }
        }
        RiskWarnings.aboutSettings(settings, unknown.policy(), warnings);
    }

    /** Loads and checks everything. Nothing is polled yet. */
    public static DefaultTlsContext load(ContextSettings settings) {
        return load(settings, Warnings.logged());
    }

    public static DefaultTlsContext load(ContextSettings settings, Warnings sink) {
        return load(settings, sink, null);
    }

    /**
     * Loads a context that extends this one, and shares and follows what the two have in common.
     *
     * @param sameKeys whether it has this context's settings for identities and reloading
     * @param sameTrust whether it has this context's settings for trust and reloading
     */
    public DefaultTlsContext loadChild(ContextSettings child, boolean sameKeys, boolean sameTrust) {
        // Allowed peers decide whether the JVM's CAs vouch for clients.
        boolean trust = sameTrust
                && (!child.trust().defaultTrust()
                        || child.trust().clientsListed() == settings.trust().clientsListed());
        if (!sameKeys && !trust) {
            return load(child);
        }
        DefaultTlsContext context = load(child, Warnings.logged(), new InheritedMaterial(reloader, sameKeys, trust));
        context.parent = this;
        context.reloader.followParent();
        return context;
    }

    private static DefaultTlsContext load(
            ContextSettings settings, Warnings sink, @Nullable InheritedMaterial inherited) {
        // The sides share settings, and so would repeat each other's warnings.
        Set<String> said = ConcurrentHashMap.newKeySet();
        Warnings warnings = message -> {
            if (said.add(message)) {
                sink.add(message);
            }
        };
        if (settings.server().clientAuthentication() != ClientAuthentication.NONE) {
            settings.trust().requireJvmStore();
        }
        DevDirectory dev = settings.devDirectory();
        if (dev != null && (inherited == null || !inherited.keys())) {
            DevCertificates.prepare(dev, warnings);
        }
        Subscriptions sources = Subscriptions.open(
                inherited == null ? settings.stores() : inherited.storesToRead(settings), settings.sourceTimeout());
        try {
            return new DefaultTlsContext(settings, sources, warnings, inherited);
        } catch (RuntimeException | Error e) {
            sources.close();
            throw e;
        }
    }

    /** Starts to poll the files and to follow the sources, unless there are none or the settings say not to. */
    public synchronized DefaultTlsContext startPolling() {
        if (poller == null && settings.reload().enabled() && reloader.hasFiles()) {
            poller = FilePoller.start(reloader, settings.reload().interval());
            sources.follow(reloader::poll);
        }
        return this;
    }

    /** Starts all that the settings ask for. */
    public DefaultTlsContext open() {
        if (acme != null) {
            acme.start(SERVER_START);
        }
        return startPolling();
    }

    /** For a caller that will not poll: warns if the settings asked for it. */
    public DefaultTlsContext withoutPolling() {
        neverChanges = true;
        sources.close();
        if (acme != null) {
            Warnings.logged()
                    .add(
                            acme.settings().setting(),
                            "The create methods start no thread, so this context only has what is stored now."
                                    + " Call open() for one that orders and renews its certificate.");
        }
        if (settings.reload().asked()) {
            Warnings.logged()
                    .add(
                            settings.setting().child("reload"),
                            "The create methods start no thread, so this context will not reload."
                                    + " Call open() for one that does.");
        }
        return this;
    }

    public synchronized boolean isPolling() {
        DefaultTlsContext extended = parent;
        return poller != null || (extended != null && extended.isPolling());
    }

    public ContextSettings settings() {
        return settings;
    }

    /** Null unless the settings have it and no parent orders for it. Only {@link #open()} starts it. */
    public @Nullable AcmeManager acme() {
        return inheritsKeys ? null : acme;
    }

    public Subscriptions sources() {
        return sources;
    }

    public MaterialReloader reloader() {
        return reloader;
    }

    @Override
    public SSLContext sslContext() {
        // Unless the settings speak of a server, the first handshake will tell which side it is for.
        reloader.use(Policy.Role.UNKNOWN);
        if (settings.server().configured()) {
            reloader.use(Policy.Role.SERVER);
        }
        return bothSides;
    }

    @Override
    public DefaultTlsSide client() {
        settings.trust().requireJvmStore();
        reloader.use(Policy.Role.CLIENT);
        return clientView();
    }

    @Override
    public DefaultTlsSide server() {
        DefaultTlsSide side = offeredServer();
        serving = true;
        return side;
    }

    /** Whether a server has taken this context's server side. */
    public boolean isServing() {
        return serving;
    }

    /** The server side for a bean that the application may never use, which does not count as serving. */
    public DefaultTlsSide offeredServer() {
        DefaultTlsSide side = serverView();
        if (acme != null && neverChanges && side.generation().identities().all().isEmpty()) {
            throw acme.settings()
                    .setting()
                    .error("No certificate is stored, and the create methods order none.", "Call open().");
        }
        reloader.use(Policy.Role.SERVER);
        return side;
    }

    /** The client side, for code that only describes or offers it. That is no use of it, and so draws no warning. */
    public DefaultTlsSide clientView() {
        return client;
    }

    /** As {@link #clientView()}, for the server side. */
    public DefaultTlsSide serverView() {
        if (server == null) {
            Setting keys = settings.setting().child("keyManagers");
            throw keys.error(
                    "A server needs a key and a certificate, and this context has no identity.",
                    "Set " + keys.child("keyStore").child("resource") + ", or for development "
                            + settings.setting().child("devCertificates").child("enabled") + ".");
        }
        return server;
    }

    @Override
    public boolean hasIdentity() {
        return server != null;
    }

    @Override
    public boolean reload() {
        LoadedMaterial before = reloader.current();
        DefaultTlsContext extended = parent;
        boolean followed =
                extended != null && extended.reload() && !reloader.current().equals(before);
        sources.publish();
        return reloader.reload() || followed;
    }

    @Override
    public void addListener(TlsListener listener) {
        reloader.addListener(listener);
    }

    @Override
    public void close() {
        // Outside the lock, since it waits for a thread that may be in a listener.
        if (acme != null) {
            acme.close();
        }
        sources.close();
        release();
    }

    private synchronized void release() {
        if (poller != null) {
            poller.stop();
            poller = null;
        }
        client.close();
        if (server != null) {
            server.close();
        }
        reloader.release();
    }
}
