package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.FipsJars;
import dev.jsse.internal.PlainHttpServer;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.connection.ConnectionFactory;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ContextSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Manages the ACME certificate of one context. The constructor only validates; {@link #start} does the I/O. */
public final class AcmeManager {

    private static final String CLIENT = "org.shredzone.acme4j:acme4j-client";
    private static final List<Map.Entry<String, String>> LIBRARIES = List.of(
            Map.entry("org.shredzone.acme4j.connector.NonceHolder", CLIENT + ", version 4"),
            Map.entry("org.jose4j.jws.JsonWebSignature", "org.bitbucket.b_c:jose4j"),
            Map.entry("java.net.http.HttpClient", "the JDK's module java.net.http"),
            Map.entry("org.slf4j.Logger", "org.slf4j:slf4j-api"),
            Map.entry("org.bouncycastle.pkcs.PKCS10CertificationRequest", "org.bouncycastle:bcpkix-jdk18on"));
    private static final Duration MAX_SLEEP = Duration.ofSeconds(30);
    private static final Duration LOCK_RETRY_INTERVAL = Duration.ofMillis(250);

    private final AcmeSettings settings;
    private final MaterialReloader generations;
    private final ChallengeRouter router;
    private volatile @Nullable RenewalTask renewal;
    private @Nullable Runnable shutdown;
    private int users;

    public AcmeManager(AcmeSettings settings, MaterialReloader generations, Policy server, Warnings warnings) {
        this.settings = settings;
        this.generations = generations;
        checkLibraries();
        check(generations.settings(), server);
        CaTrust.load(settings, warnings);
        this.router = new ChallengeRouter(settings, () -> generations.current().identities(), this::status);
    }

    private void checkLibraries() {
        LIBRARIES.forEach(library -> requireLibrary(library.getKey(), library.getValue()));
        if (settings.dns() != null) {
            requireLibrary("org.xbill.DNS.Update", "dnsjava:dnsjava, version 3, which dns-01 needs");
        }
    }

    private void requireLibrary(String className, String library) {
        try {
            Class.forName(className, false, AcmeManager.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError | SecurityException e) {
            Optional<String> conflict = BouncyCastleJars.conflict();
            if (conflict.isPresent() && className.startsWith("org.bouncycastle.")) {
                throw settings.setting()
                        .error("Ordering certificates needs Bouncy Castle. " + conflict.get(), BouncyCastleJars.FIX, e);
            }
            throw settings.setting()
                    .error(
                            "Ordering certificates needs a library that is not on the class path."
                                    + (FipsJars.arePresent() ? " It needs Bouncy Castle. " + FipsJars.CLASH : ""),
                            "Add " + library + ".");
        }
    }

    private void check(ContextSettings context, Policy server) {
        if (!context.reload().enabled()) {
            throw context.setting()
                    .child("reload")
                    .child("enabled")
                    .error("The certificates of " + settings + " would never be loaded.", "Leave reloading on.");
        }
        String algorithm = AcmeKeys.algorithm(settings.keyType());
        if (!server.canUse(algorithm)) {
            throw settings.setting()
                    .error(
                            "The ordered certificate has an " + algorithm
                                    + " key, which none of the server's cipher suites can use.",
                            "Enable TLS 1.3 or a suite for such a key, or change "
                                    + settings.setting().child("keyType") + ".");
        }
        Path existing = settings.storage();
        while (existing.getParent() != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw settings.setting().child("storage").error(existing + " is not a folder.", "Name a folder.");
        }
    }

    public AcmeSettings settings() {
        return settings;
    }

    /** Hooks the challenge router into these servers, but only while needed, because a hook rules out tcnative. */
    public void installRouter(ConnectionFactory... servers) {
        TlsListener follower = new TlsListener() {
            @Override
            public void reloaded() {
                boolean needed = settings.challenge() == AcmeChallenge.TLS_ALPN_01
                        || !missing().isEmpty();
                for (ConnectionFactory connections : servers) {
                    connections.hook(needed ? router : null);
                }
            }
        };
        follower.reloaded();
        generations.addListener(follower);
    }

    /** The domains for which no certificate is in use, not even an expired one. */
    public List<String> missing() {
        return router.missing();
    }

    public OrderStatus status() {
        RenewalTask running = renewal;
        return running == null ? OrderStatus.IDLE : running.status();
    }

    /**
     * Orders, renews and answers challenges until {@link #stop()} has been called as often as this.
     *
     * @param grace the time that the server may still need before it listens
     */
    public void start(Duration grace) {
        start(grace, AcmeTimeouts.DEFAULT);
    }

    synchronized void start(Duration grace, AcmeTimeouts timeouts) {
        if (users == 0) {
            boolean http = settings.challenge() == AcmeChallenge.HTTP_01;
            StopSignal stop = new StopSignal();
            RenewalTask next = new RenewalTask(
                    settings,
                    timeouts,
                    Instant.now().plus(settings.challenge() == AcmeChallenge.TLS_ALPN_01 ? grace : Duration.ZERO),
                    stop,
                    this::reloadCertificate);
            prepare(next);
            Runnable listener = http ? listen() : () -> {};
            Thread thread = new Thread(() -> run(next, stop), "jsse-acme");
            thread.setDaemon(true);
            renewal = next;
            thread.start();
            shutdown = () -> {
                stop.signal();
                thread.interrupt();
                listener.run();
                DaemonThreads.join(thread);
            };
        }
        users++;
    }

    public synchronized void stop() {
        if (users > 1) {
            users--;
        } else {
            close();
        }
    }

    /** Stops, whoever has started it. An order that is under way stays in the storage, and is resumed later. */
    public synchronized void close() {
        users = 0;
        renewal = null;
        if (shutdown != null) {
            shutdown.run();
            shutdown = null;
        }
    }

    /** A storage that can't be written would otherwise show only when a renewal is due. */
    private void prepare(RenewalTask next) {
        OrderFailures failures = new OrderFailures(settings);
        try {
            next.read();
            StorageLock lock = new AcmeStorage(settings).lock();
            if (lock != null) {
                lock.close();
            }
        } catch (IOException e) {
            X509Certificate stored = next.certificate();
            if (stored == null || !Certificates.isValidAt(stored, Instant.now())) {
                throw settings.setting().child("storage").error(failures.storageProblem(e), failures.storageFix(), e);
            }
            AcmeLog.warn(
                    settings,
                    "The stored certificate is served until "
                            + stored.getNotAfter().toInstant() + ", but this process can't renew it. "
                            + failures.storage(e).getMessage());
        }
    }

    private Runnable listen() {
        try {
            return PlainHttpServer.serve(
                            new InetSocketAddress(settings.httpPort()),
                            new PendingChallenges(settings)::answerHttp01,
                            false)
                    .release();
        } catch (IOException e) {
            throw settings.setting()
                    .child("httpPort")
                    .error(
                            "Port " + settings.httpPort() + " can't be opened for http-01: " + Text.printable(e) + ".",
                            "Free it, or name a port that this user may open and that port 80 is forwarded to.",
                            e);
        }
    }

    /** Only the signal ends this thread. Were anything else to, the certificate would quietly run out. */
    private void run(RenewalTask own, StopSignal stop) {
        while (!stop.isSignalled()) {
            try {
                long sleep = runOnce(own);
                stop.waitUntil(Instant.now().plusMillis(sleep));
            } catch (InterruptedException e) {
                // A listener that runs on this thread may have interrupted it too.
            }
        }
    }

    /** Returns the milliseconds to sleep: at most the reload interval, to notice replicas and changes of the clock. */
    private long runOnce(RenewalTask own) throws InterruptedException {
        long longest = Math.min(generations.settings().reload().interval().toMillis(), MAX_SLEEP.toMillis());
        try {
            long left = own.runOnce().toEpochMilli() - System.currentTimeMillis();
            return Math.min(longest, left > 0 ? left : LOCK_RETRY_INTERVAL.toMillis());
        } catch (RuntimeException | Error e) {
            AcmeLog.LOG.log(Level.ERROR, settings + ": Renewal failed, and will be tried again", e);
            return MAX_SLEEP.toMillis();
        }
    }

    private void reloadCertificate() {
        try {
            generations.reload();
        } catch (TlsConfigurationException e) {
            // The failure has been logged and reported, and the file poller tries again.
            AcmeLog.LOG.log(Level.DEBUG, "The new certificate is not in use yet", e);
        }
    }
}
