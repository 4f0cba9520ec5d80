package dev.jsse.internal.trust;

import dev.jsse.internal.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.concurrent.TimeUnit;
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

    static byte[] fetch(String responder, byte[] request) throws IOException {
        String get = responder
                + (responder.endsWith("/") ? "" : "/")
                + URLEncoder.encode(Base64.getEncoder().encodeToString(request), StandardCharsets.UTF_8);
        boolean post =
                get.length() > LONGEST_GET || "false".equalsIgnoreCase(System.getProperty(PROPERTIES + "useget"));
        HttpURLConnection connection = open(post ? responder : get);
        try {
            connection.setConnectTimeout(millis("timeout", DEFAULT_MILLIS));
            connection.setReadTimeout(millis("readtimeout", connection.getConnectTimeout()));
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
            return read(connection.getInputStream(), connection.getReadTimeout());
        } finally {
            connection.disconnect();
        }
    }

    /** An address without what may be a password or a token. */
    static String shown(String responder) {
        return Text.printable(responder.replaceFirst("(?<=//).*@", "").replaceFirst("\\?.*", ""));
    }

    private static HttpURLConnection open(String address) throws IOException {
        try {
            URI uri = new URI(address);
            if (!"http".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
                throw new IOException("not an HTTP address");
            }
            return (HttpURLConnection) uri.toURL().openConnection();
        } catch (URISyntaxException | IllegalArgumentException e) {
            // With no cause, which would quote the address.
            throw new IOException("not an HTTP address");
        }
    }

    private static byte[] read(InputStream in, int timeoutMillis) throws IOException {
        long start = System.nanoTime();
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        byte[] buffer = new byte[4096];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            answer.write(buffer, 0, count);
            if (answer.size() > LARGEST_ANSWER) {
                throw new IOException("the answer is larger than " + LARGEST_ANSWER / 1024 + " KiB");
            }
            if (timeoutMillis > 0 && System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
                throw new SocketTimeoutException("the answer took too long");
            }
        }
        return answer.toByteArray();
    }

    private static int millis(String property, int otherwise) {
        Matcher value =
                TIMEOUT.matcher(System.getProperty(PROPERTIES + property, "").strip());
        return value.matches()
                ? Integer.parseInt(value.group(1)) * ("ms".equals(value.group(2)) ? 1 : 1000)
                : otherwise;
    }
}
