package dev.jsse.internal.reload;

import dev.jsse.NativeCrypto;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.generation.RiskWarnings;
import dev.jsse.internal.generation.ServerEpochs;
import dev.jsse.internal.generation.Sessions;
import dev.jsse.internal.material.Inputs;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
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
    private final Sessions clientSessions;
    private final Sessions serverSessions;
    private final @Nullable ServerEpochs epochs;
    private final Set<String> warned = new HashSet<>();

    private volatile Generation current;
    private volatile @Nullable Reload lastReload;
    private volatile @Nullable Policy serverPolicy;
    private Inputs inputs = new Inputs();
    private @Nullable String reported;

    public Generations(ContextSettings settings, Warnings warnings) {
        this.settings = settings;
        this.nativeCrypto = NativeLibraries.prepare(settings);
        this.current = Generation.load(
                settings,
                inputs,
                message -> {
                    warned.add(message);
                    warnings.add(message);
                },
                listeners::refused);
        this.clientSessions = new Sessions(
                current.context().getClientSessionContext(),
                settings.client().policy().sessionTimeout());
        Duration timeout = settings.server().policy().sessionTimeout();
        this.serverSessions = new Sessions(current.context().getServerSessionContext(), timeout);
        this.epochs = timeout == null || timeout.isZero()
                ? null
                : new ServerEpochs(settings, timeout, clientSessions, serverSessions);
    }

    /** The provider's context for a new connection that is, or may become, a server's. */
    public SSLContext serverContext() {
        return epochs == null ? current.context() : epochs.context(current);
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
        return clientSessions;
    }

    public Sessions serverSessions() {
        return serverSessions;
    }

    public void addListener(TlsListener listener) {
        listeners.add(listener);
    }

    /** From now on, warns of a key that this policy can't use. */
    public void checkKeysAgainst(Policy server, Warnings warnings) {
        serverPolicy = server;
        RiskWarnings.aboutKeys(current, server, warnings);
    }

    public synchronized boolean hasFiles() {
        return inputs.hasFiles();
    }

    /** Reloads if a file has changed. A failure has been logged and told by the time that this returns. */
    synchronized void poll() {
        if (inputs.changed()) {
            attempt();
        } else {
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
                Generation next = Generation.load(settings, nextInputs, warnings::add, listeners::refused);
                if (!nextInputs.changed()) {
                    adopt(next, nextInputs, warnings);
                    return null;
                }
            } catch (RuntimeException e) {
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

    private TlsConfigurationException explain(RuntimeException e) {
        return e instanceof TlsConfigurationException ours
                ? ours
                : settings.setting()
                        .error("A provider failed with " + e.getClass().getName() + ".", "See the cause.", e);
    }

    private void adopt(Generation next, Inputs nextInputs, Set<String> warnings) {
        ReloadChecks.check(current, next, settings);
        inputs = nextInputs;
        if (next.hasSameMaterial(current)) {
            recover();
        } else {
            switchTo(next, warnings);
        }
    }

    private void switchTo(Generation next, Set<String> warnings) {
        clientSessions.moveTo(next.context().getClientSessionContext());
        serverSessions.moveTo(next.context().getServerSessionContext());
        current = next;
        reported = null;
        lastReload = new Reload(Instant.now(), null);
        Warnings.LOG.log(Level.INFO, settings.setting() + ": New certificates are in use.");
        Policy server = serverPolicy;
        if (server != null) {
            RiskWarnings.aboutKeys(next, server, warnings::add);
        }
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
        if (!fault.equals(reported)) {
            reported = fault;
            lastReload = new Reload(Instant.now(), failure);
            Warnings.LOG.log(
                    Level.WARNING,
                    "Reload failed; the last good certificates stay in use, and it will be tried again. "
                            + failure.getMessage());
            listeners.tell(listener -> listener.reloadFailed(failure));
        }
        return failure;
    }
}
