package dev.jsse.spring.boot.internal.tcnative;

import dev.jsse.NativeCrypto;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.context.ManagerFactories;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.trust.ReportingTrustManager;
import dev.jsse.internal.trust.SessionTrustManager;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.OpenSslCachingX509KeyManagerFactory;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.IllegalReferenceCountException;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a side's native context up to date. Each generation gets a new one, which ends the sessions of the last. So
 * does each session timeout, since BoringSSL honours a TLS 1.3 ticket for days whatever it is told, and the end of a
 * peer's certificate or OCSP answer.
 */
final class NativeContexts {

    /** A context, and the time of its first connection if it has had one. */
    record Snapshot(
            LoadedMaterial generation,
            SessionTrustManager admissions,
            SslContext context,
            @Nullable Long firstUse) {}

    private static final Log LOG = LogFactory.getLog(NativeContexts.class);
    private static final long LONGEST_SESSION_SECONDS = Duration.ofDays(7).toSeconds();

    /** Released, but with connections left. Were one collected, its finalizer would release it a second time. */
    private static final Set<SslContext> DRAINING = ConcurrentHashMap.newKeySet();

    private final DefaultTlsSide side;
    private final NativePolicy policy;
    private final SslContext jdk;
    private final @Nullable ApplicationProtocolConfig alpn;

    private volatile Snapshot current;
    private @Nullable String fallbackReason;
    private boolean closed;

    NativeContexts(DefaultTlsSide side, SslContext jdk, @Nullable ApplicationProtocolConfig alpn) {
        this.side = side;
        this.policy = new NativePolicy(side);
        this.jdk = jdk;
        this.alpn = alpn;
        this.current = newSnapshot();
    }

    /** The context for a new connection, which the caller must release. It is the JDK's where need be. */
    Snapshot acquire() {
        Snapshot now = current;
        try {
            return now.firstUse() != null && isUsable(now) ? retained(now) : renew();
        } catch (IllegalReferenceCountException e) {
            // Another thread has just replaced and freed it.
            return renew();
        }
    }

    /** Frees the native memory as soon as its connections end. Later connections get the JDK's engine. */
    synchronized void close() {
        closed = true;
        replace(newSnapshot());
    }

    private synchronized Snapshot renew() {
        if (!isUsable(current)) {
            replace(newSnapshot());
        }
        Snapshot now = current;
        if (now.firstUse() == null) {
            current = new Snapshot(now.generation(), now.admissions(), now.context(), System.nanoTime());
        }
        return retained(now);
    }

    private static Snapshot retained(Snapshot now) {
        ReferenceCountUtil.retain(now.context());
        return now;
    }

    private boolean isUsable(Snapshot now) {
        Long firstUse = now.firstUse();
        long timeout = TimeUnit.SECONDS.toNanos(jdk.sessionTimeout());
        return now.generation().equals(side.generation())
                && !now.admissions().anyExpired()
                && (firstUse == null || timeout == 0 || System.nanoTime() - firstUse < timeout);
    }

    private Snapshot newSnapshot() {
        LoadedMaterial generation = side.generation();
        SessionTrustManager admissions = side.trust().admissions(generation.guard());
        return new Snapshot(generation, admissions, closed ? jdk : create(generation, admissions), null);
    }

    private void replace(Snapshot next) {
        SslContext last = current.context();
        current = next;
        DRAINING.add(last);
        ReferenceCountUtil.release(last);
        DRAINING.removeIf(context -> ReferenceCountUtil.refCnt(context) <= 0);
    }

    private SslContext create(LoadedMaterial material, SessionTrustManager admissions) {
        String reason = side.hasHelloHook()
                ? "ACME must see each client's hello"
                : policy.fallbackReason(material).orElse(null);
        SslContext created = jdk;
        if (reason == null) {
            try {
                created = build(material, admissions);
            } catch (SSLException | IllegalArgumentException e) {
                reason = "tcnative refused the settings (" + e.getMessage() + ")";
            }
        }
        if (reason != null && !reason.equals(fallbackReason)) {
            String line = side.settings().setting() + ": Netty's " + (jdk.isClient() ? "clients" : "servers")
                    + " use the JDK's engine and not tcnative, because " + reason + ".";
            if (side.nativeCrypto() == NativeCrypto.REQUIRED) {
                LOG.warn(LoggedWarnings.record(line));
            } else {
                LOG.info(line);
            }
        }
        fallbackReason = reason;
        side.onTcnative(reason == null);
        return created;
    }

    private SslContext build(LoadedMaterial material, SessionTrustManager admissions) throws SSLException {
        // Within a generation an alias stands for one key, so each is parsed once.
        KeyManagerFactory keys = new OpenSslCachingX509KeyManagerFactory(
                ManagerFactories.of(material.identities().keyManager()),
                material.identities().all().size() + 1);
        SslContextBuilder builder = jdk.isClient()
                ? SslContextBuilder.forClient()
                        .keyManager(keys)
                        .endpointIdentificationAlgorithm(side.hostnameVerification() ? "HTTPS" : null)
                : SslContextBuilder.forServer(keys).clientAuth(NettyContexts.clientAuth(side));
        if (!side.namedGroups().isEmpty()) {
            builder.option(OpenSslContextOption.GROUPS, side.namedGroups().toArray(new String[0]));
        }
        // Not OPENSSL_REFCNT: a caller who expects the JDK's engines would never release one.
        return builder.sslProvider(SslProvider.OPENSSL)
                .trustManager(
                        ManagerFactories.of(new ReportingTrustManager(admissions, side.trackers()::reportIfUntracked)))
                .protocols(policy.protocols())
                .ciphers(policy.suites())
                .applicationProtocolConfig(alpn)
                .sessionCacheSize(jdk.sessionCacheSize())
                .sessionTimeout(jdk.sessionTimeout() > 0 ? jdk.sessionTimeout() : LONGEST_SESSION_SECONDS)
                .build();
    }
}
