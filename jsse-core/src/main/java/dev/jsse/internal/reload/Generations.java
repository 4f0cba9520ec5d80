package dev.jsse.internal.reload;

import dev.jsse.NativeCrypto;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.generation.Epochs;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.generation.Sessions;
import dev.jsse.internal.handshake.FailureLog;
import dev.jsse.internal.identity.Usage;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.Inputs;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.ResourceSettings;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Holds the generation in use, and replaces it. Every connection starts here, with one volatile read. */
public final class Generations {

    /** The last reload that changed something or failed. A failure is cleared once the files are good again. */
    public record Reload(Instant time, @Nullable TlsConfigurationException failure) {}

    private static final int MOST_READINGS = 3;

    private final ContextSettings settings;
    private final NativeCrypto nativeCrypto;
    private final Listeners listeners = new Listeners();
    private final Epochs epochs;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final UseWarnings uses;
    private final WatchPulse pulse;

    private volatile Generation current;
    private volatile @Nullable Reload lastReload;
    private volatile Warnings sink;
    private Inputs inputs = new Inputs();
    private @Nullable String reported;
    private boolean filesAtFault;

    public Generations(ContextSettings settings, Warnings warnings) {
        this.settings = settings;
        this.nativeCrypto = NativeLibraries.prepare(settings);
        this.sink = warnings;
        this.uses = new UseWarnings(settings);
        this.pulse = new WatchPulse(settings.setting(), System::nanoTime);
        this.current = first();
        uses.aboutAll(current, this::warn);
        this.epochs = new Epochs(settings, current);
    }

    /** As a reload does, reads again if a failure may come from files that were half old and half new. */
    private Generation first() {
        for (int reading = 1; ; reading++) {
            Set<String> warnings = new LinkedHashSet<>();
            try {
                Generation first = load(inputs, warnings);
                warnings.forEach(this::warn);
                return first;
            } catch (TlsConfigurationException e) {
                if (reading == MOST_READINGS || !inputs.changed()) {
                    warnings.forEach(this::warn);
                    throw e;
                }
                inputs = inputs.next();
            }
        }
    }

    private Generation load(Inputs from, Set<String> warnings) {
        Generation loaded = Generation.load(settings, from, warnings::add, listeners::refused);
        loaded.identities().onUse(usage -> {
            use(usage == Usage.CLIENT ? Policy.Role.CLIENT : Policy.Role.SERVER);
            pulse.isOverdue();
        });
        return loaded;
    }

    private void warn(String message) {
        if (warned.add(message)) {
            sink.add(message);
        }
    }

    /** The provider's context for a new connection that is, or may become, a server's. */
    public SSLContext serverContext() {
        return epochs.forServer().context();
    }

    /** The provider's context for a new connection of a client. */
    public SSLContext clientContext() {
        return epochs.forClient().context();
    }

    public Epochs epochs() {
        return epochs;
    }

    public Generation current() {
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

    public Sessions clientSessions() {
        return epochs.clientSessions();
    }

    public Sessions serverSessions() {
        return epochs.serverSessions();
    }

    public WatchPulse pulse() {
        return pulse;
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
        uses.serverPolicy(server);
    }

    /** Warns, now and after each reload, of what is wrong for this side. */
    public void use(Policy.Role side) {
        if (uses.note(side)) {
            uses.about(side, current, this::warn);
        }
    }

    /** Lets go of the application's objects, since a library may hold a closed context's socket factory for good. */
    public void release() {
        sink = Warnings.logged();
        listeners.clear();
        pulse.expectNone();
        // The stack trace of a failure holds its callers' classes.
        lastReload = null;
        settings.resources().forEach(ResourceSettings::releaseClassLoader);
    }

    public synchronized boolean hasFiles() {
        return inputs.hasFiles();
    }

    /** Reloads if a file has changed. A failure has been logged and told by the time that this returns. */
    synchronized void poll() {
        if (inputs.changed()) {
            attempt();
        } else if (filesAtFault) {
            // The files say nothing of a token or a URL that failed.
            recover();
        }
    }

    public synchronized boolean reload() {
        Generation before = current;
        TlsConfigurationException failure = attempt();
        if (failure != null) {
            throw failure;
        }
        return !current.equals(before);
    }

    /** Files that change while they are read may be half old and half new, so that reading is not judged. */
    private @Nullable TlsConfigurationException attempt() {
        for (int reading = 1; ; reading++) {
            Inputs nextInputs = inputs.next();
            Set<String> warnings = new LinkedHashSet<>();
            try {
                Generation next = load(nextInputs, warnings);
                if (!nextInputs.changed()) {
                    adopt(next, nextInputs, warnings);
                    return null;
                }
            } catch (RuntimeException | Error e) {
                // An Error too, as from a provider that lacks a class: health and listeners must hear of it.
                if (!nextInputs.changed()) {
                    return report(explain(e), nextInputs);
                }
            }
            if (reading == MOST_READINGS) {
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

    private void adopt(Generation next, Inputs nextInputs, Set<String> warnings) {
        ReloadChecks.check(current, next, settings);
        inputs = nextInputs;
        if (next.hasSameMaterial(current) && current.identities().all().stream().noneMatch(Identity::hasLostItsKey)) {
            recover();
        } else {
            switchTo(next, warnings);
        }
    }

    private void switchTo(Generation next, Set<String> warnings) {
        epochs.moveTo(next);
        current = next;
        reported = null;
        lastReload = new Reload(Instant.now(), null);
        Warnings.LOG.log(Level.INFO, settings.setting() + ": New certificates are in use.");
        uses.aboutAll(next, warnings::add);
        warnings.stream().filter(warning -> !warned.contains(warning)).forEach(Warnings.logged()::add);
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

    private TlsConfigurationException report(TlsConfigurationException failure, Inputs attempted) {
        String fault = failure.getMessage() + attempted.fingerprint();
        filesAtFault = inputs.changed();
        if (!fault.equals(reported)) {
            reported = fault;
            lastReload = new Reload(Instant.now(), failure);
            try {
                Warnings.LOG.log(
                        Level.WARNING,
                        "Reload failed; the last good certificates stay in use"
                                + (filesAtFault ? ", and it will be tried again. " : ". ")
                                + failure.getMessage());
            } finally {
                listeners.tell(listener -> listener.reloadFailed(failure));
            }
        }
        return failure;
    }
}
