package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.HttpFetch;
import dev.jsse.internal.JvmTls;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fetches an OCSP answer, under the JDK's system properties. The JDK could, but shows nobody what it got. */
final class OcspTransport {

    private static final String PROPERTIES = "com.sun.security.ocsp.";
    private static final Pattern TIMEOUT = Pattern.compile("(\\d{1,6})(s|ms)?");
    private static final int DEFAULT_MILLIS = 15_000;
    private static final int LONGEST_GET = 255;
    private static final int LARGEST_ANSWER = 256 * 1024;
    private static final ThreadLocal<@Nullable Boolean> FETCHING = new ThreadLocal<>();

    private OcspTransport() {}

    /** How long all requests about one certificate may take together. As in the JDK, zero is no limit. */
    static Duration timeout() {
        long connect = connectMillis();
        long read = readMillis();
        return Duration.ofMillis(connect == 0 || read == 0 ? Integer.MAX_VALUE : connect + read);
    }

    /** Whether this thread is fetching an answer, and so is in a handshake with a responder. */
    static boolean isFetching() {
        return FETCHING.get() != null;
    }

    /** For a request that the JDK sends. */
    static <T> T within(Duration timeout, Callable<T> exchange) throws IOException {
        return run(new HttpFetch(timeout, LARGEST_ANSWER), exchange);
    }

    private static <T> T run(HttpFetch fetch, Callable<T> exchange) throws IOException {
        return fetch.run(() -> {
            FETCHING.set(true);
            return exchange.call();
        });
    }

    static byte[] fetch(String responder, byte[] request, Duration timeout) throws IOException {
        String get = responder
                + (responder.endsWith("/") ? "" : "/")
                + URLEncoder.encode(Base64.getEncoder().encodeToString(request), StandardCharsets.UTF_8);
        boolean post =
                get.length() > LONGEST_GET || "false".equalsIgnoreCase(System.getProperty(PROPERTIES + "useget"));
        HttpURLConnection connection = (HttpURLConnection)
                JvmTls.unrouted(httpUri(post ? responder : get).toURL().openConnection());
        connection.setConnectTimeout(connectMillis());
        connection.setReadTimeout(readMillis());
        HttpFetch fetch = new HttpFetch(timeout, LARGEST_ANSWER);
        return run(fetch, () -> {
            fetch.closeOnFailure(connection::disconnect);
            if (post) {
                connection.setDoOutput(true);
                connection.setRequestProperty("Content-Type", "application/ocsp-request");
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(request);
                }
            }
            if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("HTTP status " + connection.getResponseCode());
            }
            byte[] answer = fetch.read(connection);
            connection.disconnect();
            return answer;
        });
    }

    static URI httpUri(String address) throws IOException {
        try {
            URI uri = new URI(address);
            if (uri.getAuthority() == null
                    || !("http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme()))) {
                throw new IOException("not an HTTP address");
            }
            return uri;
        } catch (URISyntaxException e) {
            // With no cause, which would quote the address.
            throw new IOException("not an HTTP address");
        }
    }

    private static int connectMillis() {
        return millis("timeout", DEFAULT_MILLIS);
    }

    private static int readMillis() {
        return millis("readtimeout", connectMillis());
    }

    private static int millis(String property, int otherwise) {
        Matcher value =
                TIMEOUT.matcher(System.getProperty(PROPERTIES + property, "").strip());
        return value.matches()
                ? Integer.parseInt(value.group(1)) * ("ms".equals(value.group(2)) ? 1 : 1000)
                : otherwise;
    }
}
