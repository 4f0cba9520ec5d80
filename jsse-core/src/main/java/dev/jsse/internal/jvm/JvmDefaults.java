package dev.jsse.internal.jvm;

import dev.jsse.internal.Setting;
import dev.jsse.internal.connection.RoutedSocketFactory;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's default context and the default socket factory of {@link HttpsURLConnection}. The static methods are the
 * one place that sets them. In force is the newest context of {@code jvm-default}, else the JVM's own behind the routes
 * of {@code all-clients}, else the JVM's own.
 *
 * @param hasApplicationFactory whether the application has set the factory, or the context that it came from. One of
 *     the JDK's that was set before we came looks just like the JVM's own
 */
public record JvmDefaults(SSLContext context, SSLSocketFactory https, boolean hasApplicationFactory) {

    private static final List<JvmDefaults> HELD = new ArrayList<>();
    private static boolean routed;

    /** What the JVM has without us, and what we set. Both are null while we have set nothing. */
    private static @Nullable JvmDefaults own;

    private static @Nullable JvmDefaults applied;

    public JvmDefaults(SSLContext context, SSLSocketFactory https) {
        this(context, https, false);
    }

    /** Those in force now. */
    private static JvmDefaults current() {
        try {
            SSLContext context = SSLContext.getDefault();
            SSLSocketFactory https = HttpsURLConnection.getDefaultSSLSocketFactory();
            return new JvmDefaults(
                    context,
                    https,
                    !isJvmMade(context)
                            || !https.getClass()
                                    .equals(context.getSocketFactory().getClass()));
        } catch (NoSuchAlgorithmException e) {
            throw Setting.property("javax.net.ssl")
                    .error(
                            "The JVM's own default context, which is put back on shutdown, does not load.",
                            "Correct or remove the javax.net.ssl.* system properties.",
                            e);
        }
    }

    /** Those that the JVM would have without us. A default that the application has set over the routes is its own. */
    public static synchronized JvmDefaults own() {
        JvmDefaults now = current();
        if (own == null || applied == null) {
            return now;
        }
        return !HELD.isEmpty()
                ? own
                : new JvmDefaults(
                        now.context.equals(applied.context) ? own.context : now.context,
                        now.https.equals(applied.https) ? own.https : now.https,
                        own.hasApplicationFactory || !now.https.equals(applied.https));
    }

    /** Whether one of the two is no longer what we set. */
    public static synchronized boolean isReplaced(Function<JvmDefaults, Object> which) {
        return applied != null && !which.apply(applied).equals(which.apply(current()));
    }

    /** Puts these in force until they are released. */
    public static synchronized void hold(JvmDefaults defaults) {
        JvmDefaults jvms = own();
        HELD.add(defaults);
        apply(jvms);
    }

    public static synchronized void release(JvmDefaults defaults) {
        JvmDefaults jvms = own();
        if (HELD.remove(defaults)) {
            apply(jvms);
        }
    }

    /** Each call makes a new factory, so that no connection is kept alive from one installation to the next. */
    static synchronized void route(boolean on) {
        JvmDefaults jvms = own();
        routed = on;
        apply(jvms);
    }

    /** Only the context that the JVM makes for itself has this name. */
    static boolean isJvmMade(SSLContext context) {
        return context.getProtocol().equalsIgnoreCase("Default");
    }

    /** Whether the application has called {@link SSLContext#setDefault}. */
    public boolean hasApplicationContext() {
        return !isJvmMade(context);
    }

    private static void apply(JvmDefaults jvms) {
        JvmDefaults next = !HELD.isEmpty() ? HELD.get(HELD.size() - 1) : routed ? jvms.behindRoutes() : jvms;
        SSLContext.setDefault(next.context);
        HttpsURLConnection.setDefaultSSLSocketFactory(next.https);
        boolean restored = HELD.isEmpty() && !routed;
        own = restored ? null : jvms;
        applied = restored ? null : next;
    }

    /** What the application has set may have trust of its own, and stays. */
    private JvmDefaults behindRoutes() {
        return new JvmDefaults(
                hasApplicationContext() ? context : new RoutingContext(context).toContext(),
                hasApplicationFactory ? https : new RoutedSocketFactory(https, RoutingContext.routesWith(null)));
    }
}
