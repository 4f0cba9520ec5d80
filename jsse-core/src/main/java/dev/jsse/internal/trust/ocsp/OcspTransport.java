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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fetches an OCSP answer, under the JDK's system properties. The JDK could, but shows nobody what it got. */
final class OcspTransport {

    private static final String PROPERTIES = "com.sun.security.ocsp.";
    private static final Pattern TIMEOUT = Pattern.compile("(\\d{1,6})(s|ms)?");
    private static final int DEFAULT_MILLIS = 15_000;
    private static final int LONGEST_GET = 255;
    private static final int LARGEST_ANSWER = 256 * 1024;

    private OcspTransport() {}

    /** @param onFetchThread runs first on the thread that makes the connection */
    static byte[] fetch(String responder, byte[] request, Runnable onFetchThread) throws IOException {
        String get = responder
                + (responder.endsWith("/") ? "" : "/")
                + URLEncoder.encode(Base64.getEncoder().encodeToString(request), StandardCharsets.UTF_8);
        boolean post =
                get.length() > LONGEST_GET || "false".equalsIgnoreCase(System.getProperty(PROPERTIES + "useget"));
        HttpURLConnection connection = open(post ? responder : get);
        int connect = millis("timeout", DEFAULT_MILLIS);
        int read = millis("readtimeout", connect);
        connection.setConnectTimeout(connect);
        connection.setReadTimeout(read);
        // As in the JDK, zero is no limit.
        Duration whole = Duration.ofMillis(connect == 0 || read == 0 ? Integer.MAX_VALUE : (long) connect + read);
        HttpFetch fetch = new HttpFetch(whole, LARGEST_ANSWER);
        return fetch.run(() -> {
            onFetchThread.run();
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

    private static HttpURLConnection open(String address) throws IOException {
        try {
            URI uri = new URI(address);
            if (!"http".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
                throw new IOException("not an HTTP address");
            }
            return (HttpURLConnection) JvmTls.unrouted(uri.toURL().openConnection());
        } catch (URISyntaxException | IllegalArgumentException e) {
            // With no cause, which would quote the address.
            throw new IOException("not an HTTP address");
        }
    }

    private static int millis(String property, int otherwise) {
        Matcher value =
                TIMEOUT.matcher(System.getProperty(PROPERTIES + property, "").strip());
        return value.matches()
                ? Integer.parseInt(value.group(1)) * ("ms".equals(value.group(2)) ? 1 : 1000)
                : otherwise;
    }
}
