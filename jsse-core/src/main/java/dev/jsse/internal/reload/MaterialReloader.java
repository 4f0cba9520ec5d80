package dev.jsse.internal.reload;

import dev.jsse.NativeCrypto;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.generation.SessionCaches;
import dev.jsse.internal.handshake.FailureLog;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.identity.KeyPurpose;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Subscriptions;
import dev.jsse.internal.material.resource.CrlDownload;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.trust.ChainValidator;
import java.lang.System.Logger.Level;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds the generation in use, and replaces it. Every connection starts here, with one volatile read. */
public final class MaterialReloader {

    /** The last reload that changed something or failed. A failure is cleared once the files are good again. */
    public record Reload(Instant time, @Nullable TlsConfigurationException failure) {}

    private static final int MAX_READS = 3;

    /** How many unfit parts one message names. */
    private static final int MAX_FAILURES = 8;

    private final ContextSettings settings;
    private final NativeCrypto nativeCrypto;
    private final Listeners listeners = new Listeners();
    private final SessionCaches caches;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final SideWarnings sideWarnings;
    private final ReloadHeartbeat heartbeat;
    private final List<CrlDownload> downloads;
    private final @Nullable InheritedMaterial inherited;
    private final TlsListener parentListener = new TlsListener() {
        @Override
        public void reloaded() {
            synchronized (MaterialReloader.this) {
                attempt();
            }
        }
    };

    private volatile LoadedMaterial current;
    private volatile @Nullable Reload lastReload;
    private volatile Warnings sink;

    /** Those of the last load in which no part failed. */
    private ResourceSnapshot inputs;

    private Parts parts = Parts.first();
    private @Nullable String reported;

    /** Null unless the last reload failed and is to be tried again. */
    private @Nullable ReloadRetry retry;

    public MaterialReloader(
            ContextSettings settings, Subscriptions sources, Warnings warnings, @Nullable InheritedMaterial inherited) {
        this.settings = settings;
        this.inherited = inherited;
        this.inputs = new ResourceSnapshot(sources);
        this.nativeCrypto = NativeLibraries.prepare(settings);
        this.sink = warnings;
        this.sideWarnings = new SideWarnings(settings);
        this.heartbeat = new ReloadHeartbeat(settings.setting(), System::nanoTime);
        this.current = first();
        this.downloads = inputs.downloads();
        noteCrlsInUse();
        sideWarnings.aboutAll(current, this::warn);
        this.caches = new SessionCaches(settings, current);
    }

    /** As a reload does, reads again if a failure may come from files that were half old and half new. */
    private LoadedMaterial first() {
        for (int attempt = 1; ; attempt++) {
            Set<String> warnings = new LinkedHashSet<>();
            try {
                LoadedMaterial first = load(null, inputs, parts, warnings);
                warnings.forEach(this::warn);
                return first;
            } catch (TlsConfigurationException e) {
                if (attempt == MAX_READS || !inputs.changed()) {
                    warnings.forEach(this::warn);
                    throw e;
                }
                inputs = inputs.next();
            }
        }
    }

    /** At a reload, a part that fails is recorded in {@code into}, and the one in use takes its place. */
    private LoadedMaterial load(
            @Nullable LoadedMaterial inUse, ResourceSnapshot from, Parts into, Set<String> warnings) {
        from.sourceFailures().forEach(into::fail);
        Supplier<Identities> oldKeys = () -> Objects.requireNonNull(inUse).identities();
        Identities keys = inherited != null && inherited.keys()
                ? inherited.parent().current().identities().copy()
                : into.loadOr(() -> Identities.load(settings.keys(), from, warnings::add), oldKeys);
        ChainValidator trust = inherited != null && inherited.trust()
                ? inherited.parent().current().trust()
                : ChainValidator.load(
                        settings.trust(), from, into, inUse == null ? null : inUse.trust(), warnings::add);
        from.endLoad();
        LoadedMaterial loaded = into.loadOr(
                () -> {
                    LoadedMaterial next = LoadedMaterial.of(settings, keys, trust, listeners::refused);
                    if (inUse != null) {
                        ReloadChecks.check(inUse, next, settings);
                    }
                    return next;
                },
                () -> LoadedMaterial.of(settings, oldKeys.get(), trust, listeners::refused));
        loaded.identities().onUse(usage -> {
            use(usage == KeyPurpose.CLIENT ? Policy.Role.CLIENT : Policy.Role.SERVER);
            heartbeat.isOverdue();
        });
        return loaded;
    }

    private void noteCrlsInUse() {
        downloads.forEach(download -> download.noteInUse(current.trust().crls()));
    }

    List<CrlDownload> downloads() {
        return downloads;
    }

    private void warn(String message) {
        if (warned.add(message) && !parentHasWarned(message)) {
            sink.add(message);
        }
    }

    private boolean parentHasWarned(String message) {
        return inherited != null && inherited.parent().warned.contains(message);
    }

    /** Takes up the inherited material after each reload of the parent, and any that came since the first load. */
    public void followParent() {
        if (inherited != null) {
            inherited.parent().addListener(parentListener);
            parentListener.reloaded();
        }
    }

    /** The identities in use to report for this context: none while they are the parent's. */
    public List<Identity> ownIdentities() {
        List<Identity> all = current.identities().all();
        boolean parents = inherited != null
                && inherited.keys()
                && chainsOf(all)
                        .equals(chainsOf(
                                inherited.parent().current().identities().all()));
        return parents ? List.of() : all;
    }

    private static List<List<X509Certificate>> chainsOf(List<Identity> identities) {
        return identities.stream().map(Identity::chain).toList();
    }

    /** The trust in use to report for this context: nothing if it is the parent's. */
    public Optional<ChainValidator> ownTrust() {
        return inherited != null && inherited.trust() ? Optional.empty() : Optional.of(current.trust());
    }

    public SessionCaches caches() {
        return caches;
    }

    public LoadedMaterial current() {
        return current;
    }

    public @Nullable Reload lastReload() {
        return lastReload;
    }

    public ContextSettings settings() {
        return settings;
    }

    public NativeCrypto nativeCrypto() {
        return nativeCrypto;
    }

    public ReloadHeartbeat heartbeat() {
        return heartbeat;
    }

    public FailureLog failures() {
        return listeners.failures();
    }

    public void addListener(TlsListener listener) {
        listeners.add(listener);
    }

    public void removeListener(TlsListener listener) {
        listeners.remove(listener);
    }

    /** The policy that a server's keys must fit. */
    public void checkKeysAgainst(Policy server) {
        sideWarnings.serverPolicy(server);
    }

    /** Warns, now and after each reload, of what is wrong for this side. */
    public void use(Policy.Role side) {
        if (sideWarnings.note(side)) {
            sideWarnings.about(side, current, this::warn);
        }
    }

    /** Lets go of the application's objects, since a library may hold a closed context's socket factory for good. */
    public void release() {
        if (inherited != null) {
            inherited.parent().removeListener(parentListener);
        }
        sink = Warnings.logged();
        listeners.clear();
        heartbeat.expectNone();
        // The stack trace of a failure holds its callers' classes.
        lastReload = null;
        settings.resources().forEach(ResourceSettings::releaseClassLoader);
    }

    public synchronized boolean hasFiles() {
        return inputs.hasFiles();
    }

    /** Reloads if a file has changed. A failure has been logged and told by the time that this returns. */
    public synchronized void poll() {
        // Files that are again as they were at the last good load may still differ from the parts adopted since.
        if (retry != null ? retry.isDue() : inputs.changed()) {
            attempt();
        }
    }

    public boolean reload() {
        // Outside the lock, so that the files are still polled meanwhile.
        downloads.forEach(CrlDownload::refresh);
        return loadNow();
    }

    private synchronized boolean loadNow() {
        LoadedMaterial before = current;
        TlsConfigurationException failure = attempt();
        if (failure != null) {
            throw failure;
        }
        return !current.equals(before);
    }

    /** Files that change while they are read may be half old and half new, so that reading is not judged. */
    private @Nullable TlsConfigurationException attempt() {
        for (int attempt = 1; ; attempt++) {
            ResourceSnapshot nextInputs = inputs.next();
            Parts nextParts = parts.next();
            Set<String> warnings = new LinkedHashSet<>();
            LoadedMaterial next = null;
            try {
                next = load(current, nextInputs, nextParts, warnings);
            } catch (RuntimeException | Error e) {
                // An Error too, as from a provider that lacks a class: health and listeners must hear of it.
                if (!nextInputs.changed()) {
                    return report(explain(e), nextInputs);
                }
            }
            if (next != null && !nextInputs.changed()) {
                return adopt(next, nextInputs, nextParts, warnings);
            }
            if (attempt == MAX_READS) {
                return report(
                        settings.setting()
                                .error(
                                        "The files kept changing while they were read.",
                                        "If this lasts, find what keeps writing them."),
                        nextInputs);
            }
        }
    }

    private TlsConfigurationException explain(Throwable e) {
        return e instanceof TlsConfigurationException ours
                ? ours
                : settings.setting()
                        .error("A provider failed with " + e.getClass().getName() + ".", "See the cause.", e);
    }

    /** Takes up the parts that are fit, and returns the failure of the others. */
    private @Nullable TlsConfigurationException adopt(
            LoadedMaterial next, ResourceSnapshot nextInputs, Parts nextParts, Set<String> warnings) {
        TlsConfigurationException failure = nextParts.failures().stream()
                .limit(MAX_FAILURES)
                .map(this::explain)
                .reduce(MaterialReloader::combine)
                .orElse(null);
        boolean regainsKey = !next.identities().equals(current.identities())
                && current.identities().all().stream().anyMatch(Identity::hasLostItsKey);
        parts = nextParts;
        if (failure == null) {
            inputs = nextInputs;
            retry = null;
        }
        boolean switches = regainsKey || !next.hasSameMaterial(current);
        if (switches) {
            switchTo(next, failure, warnings);
        } else if (failure == null) {
            recover();
        }
        noteCrlsInUse();
        if (failure != null) {
            report(failure, nextInputs);
            // The files may have gone back meanwhile, which would hide that they differ from what was just adopted.
            if (switches && retry == null) {
                retry = new ReloadRetry(nextInputs, null);
            }
        }
        return failure;
    }

    private static TlsConfigurationException combine(
            TlsConfigurationException first, TlsConfigurationException second) {
        return new TlsConfigurationException(
                first.getSetting(), first.getProblem(), first.getFix() + " " + second.getMessage(), first.getCause());
    }

    private void switchTo(LoadedMaterial next, @Nullable TlsConfigurationException failure, Set<String> warnings) {
        LoadedMaterial previous = current;
        caches.moveTo(next);
        current = next;
        reported = null;
        lastReload = new Reload(Instant.now(), failure);
        Warnings.LOG.log(Level.INFO, settings.setting() + ": Reloaded. " + ReloadSummary.of(previous, next));
        sideWarnings.aboutAll(next, warnings::add);
        warnings.stream()
                .filter(warning -> !warned.contains(warning) && !parentHasWarned(warning))
                .forEach(Warnings.logged()::add);
        warned.clear();
        warned.addAll(warnings);
        listeners.tell(TlsListener::reloaded);
    }

    /** The files hold the material in use again. */
    private void recover() {
        if (reported != null) {
            reported = null;
            lastReload = new Reload(Instant.now(), null);
            Warnings.LOG.log(
                    Level.INFO, settings.setting() + ": The files are good again, and hold the certificates in use.");
        }
    }

    private TlsConfigurationException report(TlsConfigurationException failure, ResourceSnapshot attempted) {
        String fault = failure.getMessage() + attempted.fingerprint();
        retry = inputs.changed() ? new ReloadRetry(attempted, fault.equals(reported) ? retry : null) : null;
        if (!fault.equals(reported)) {
            reported = fault;
            lastReload = new Reload(Instant.now(), failure);
            try {
                Warnings.LOG.log(
                        Level.WARNING,
                        "Reload failed; the last good certificates stay in place of those that are unfit"
                                + (retry != null ? ", and it will be tried again. " : ". ")
                                + failure.getMessage());
            } finally {
                listeners.tell(listener -> listener.reloadFailed(failure));
            }
        }
        return failure;
    }
}
