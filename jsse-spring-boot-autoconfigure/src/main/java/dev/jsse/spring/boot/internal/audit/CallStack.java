package dev.jsse.spring.boot.internal.audit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the stack of a write or a handshake shows.
 *
 * @param blocking whether it wrote to a {@code java.net.Socket}, whose connection stays with its thread
 * @param plain whether the written bytes are certainly not TLS
 * @param server whether a web server answered its client
 * @param ours whether it is inside an engine or a socket of a context
 */
record CallStack(
        boolean blocking,
        boolean plain,
        boolean server,
        boolean ours,
        @Nullable String caller) {

    static final String JDK_HTTP_CLIENT = "java.net.http.HttpClient";

    private static final Pattern PROVIDER = Pattern.compile("(sun\\.security\\.ssl|org\\.conscrypt"
            + "|org\\.bouncycastle\\.(tls|jsse)|org\\.openjsse|com\\.ibm\\.jsse2|com\\.wolfssl)\\..*");

    private static final Pattern PLUMBING = Pattern.compile("(java|javax|sun\\.nio|sun\\.security"
            + "|jdk\\.internal\\.(event|reflect)|jdk\\.jfr|dev\\.jsse\\.internal\\.(connection|handshake))\\..*"
            + "|dev\\.jsse\\.spring\\.boot\\.internal\\.(audit\\.(ConnectionAudit|FlightRecording)\\b|netty\\.).*");

    private static final Pattern TRACKED =
            Pattern.compile("dev\\.jsse\\.internal\\.\\w+\\.(TrackedEngine|TrackedSocket|HandshakeTracker)\\b.*");

    /** A write to a channel may carry an engine's records, unless it comes straight from one of these. */
    private static final List<String> PLAIN_WRITERS = List.of(
            "jdk.internal.net.http.Http1Exchange$Http1Publisher",
            "org.apache.kafka.common.network.PlaintextTransportLayer",
            "org.apache.tomcat.util.net.NioChannel",
            "org.eclipse.jetty.server.internal.HttpConnection$SendCallback",
            "io.undertow.server.protocol.http.HttpResponseConduit",
            "sun.net.httpserver.Request$WriteStream");

    private static final Pattern SERVER = Pattern.compile("(org\\.apache\\.tomcat\\.util\\.net|sun\\.net\\.httpserver"
            + "|org\\.eclipse\\.jetty\\.server|io\\.undertow\\.server)\\..*");

    private static final Map<String, Boolean> STREAM_WRITERS = new ConcurrentHashMap<>();

    /** Takes the names of the frames' classes, the innermost first. */
    static CallStack of(List<String> classes) {
        int depth = 0;
        while (depth < classes.size()
                && (PLUMBING.matcher(classes.get(depth)).matches()
                        || PROVIDER.matcher(classes.get(depth)).matches())) {
            depth++;
        }
        List<String> inner = classes.subList(0, depth);
        List<String> outer = classes.subList(depth, classes.size());
        boolean blocking = inner.contains("java.net.Socket$SocketOutputStream")
                || (!classes.isEmpty()
                        && STREAM_WRITERS.computeIfAbsent(classes.get(0), CallStack::writesOnlyToStreams));
        // A driver may put a stream of its own between the provider and the socket.
        List<String> near = classes.subList(0, Math.min(classes.size(), depth + 4));
        String writer = blocking ? null : plainWriter(outer);
        boolean plain = blocking ? near.stream().noneMatch(PROVIDER.asMatchPredicate()) : writer != null;
        String first = outer.isEmpty() ? null : outer.get(0);
        return new CallStack(
                blocking,
                plain,
                first != null && SERVER.matcher(writer == null ? first : writer).matches(),
                inner.stream().anyMatch(TRACKED.asMatchPredicate()),
                first == null ? null : publicName(first));
    }

    /** The first two parts of the caller's package, which the classes of one library share. */
    String library() {
        String name = String.valueOf(caller);
        int end = name.indexOf('.', name.indexOf('.') + 1);
        return name.substring(0, end > 0 ? end : Math.max(0, name.indexOf('.')));
    }

    /**
     * Java 25 leaves the socket's own frames out of the stack. A class that names no method of the shape of a channel's
     * {@code write} can only have written to a stream.
     */
    private static boolean writesOnlyToStreams(String name) {
        try (InputStream file =
                CallStack.class.getClassLoader().getResourceAsStream(name.replace('.', '/') + ".class")) {
            String constants = file == null ? null : new String(file.readAllBytes(), StandardCharsets.ISO_8859_1);
            return constants != null
                    && !constants.contains("(Ljava/nio/ByteBuffer;)I")
                    && !constants.contains("([Ljava/nio/ByteBuffer;");
        } catch (IOException e) {
            return false;
        }
    }

    private static @Nullable String plainWriter(List<String> classes) {
        for (String name : classes) {
            String lower = name.toLowerCase(Locale.ROOT);
            if (lower.contains("ssl")
                    || lower.contains("tls")
                    || name.contains("Secure")
                    || name.contains("SubscriberWrapper")) {
                return null;
            }
            if (PLAIN_WRITERS.stream().anyMatch(name::startsWith)) {
                // Only the library that wrote counts, not a server whose thread a client happens to run on.
                return classes.get(0).regionMatches(0, name, 0, name.indexOf('.', name.indexOf('.') + 1) + 4)
                                || classes.get(0).startsWith("org.xnio.")
                        ? name
                        : null;
            }
        }
        return null;
    }

    private static String publicName(String name) {
        if (name.startsWith("jdk.internal.net.http.")) {
            return JDK_HTTP_CLIENT;
        }
        int nested = name.indexOf('$');
        return name.startsWith("sun.net.www.")
                ? "java.net.URLConnection"
                : nested > 0 ? name.substring(0, nested) : name;
    }
}
