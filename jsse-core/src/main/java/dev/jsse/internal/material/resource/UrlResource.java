package dev.jsse.internal.material.resource;

import dev.jsse.internal.HttpFetch;
import dev.jsse.internal.JvmTls;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.JarURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URL;
import java.net.URLConnection;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A download, or an entry of a jar.
 *
 * @param timeout how long connecting and each read may take; the whole download may take three times that
 * @param signed whether the content is public and proves its own origin, as a CRL does
 */
record UrlResource(ResourceOrigin origin, URL url, Duration timeout, boolean signed) implements Resource {

    /** @param conditions the headers with which to ask whether the body has changed */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Response(byte[] body, Map<String, String> conditions) {}

    private interface Reader<T> {
        T read(URLConnection connection, SizeLimit limit) throws IOException;
    }

    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final int MAX_REDIRECTS = 20;
    private static final Set<String> PLAIN_SCHEMES = Set.of("http", "ftp");

    /** No name is resolved, since it could resolve to another address when the connection is made. */
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[(::|(0{1,4}:){7})0{0,3}1]");

    UrlResource(ResourceOrigin origin, URL url) {
        this(origin, url, Duration.ofSeconds(10), false);
    }

    @Override
    public Resource ofSignedContent() {
        UrlResource crl = new UrlResource(origin, url, timeout, true);
        return url.getProtocol().equals("https") || PLAIN_SCHEMES.contains(url.getProtocol())
                ? new CrlDownload(crl)
                : crl;
    }

    @Override
    public List<Document> read(Warnings warnings) {
        return attempt((connection, limit) -> connection instanceof JarURLConnection jar
                ? fromJar(jar, limit)
                : List.of(new Document(
                        origin,
                        null,
                        Objects.requireNonNull(fetch(connection, limit, Map.of()))
                                .body())));
    }

    /** Returns null if the server says that nothing has changed since the response that gave these conditions. */
    @Nullable
    Response fetch(Map<String, String> conditions) {
        return attempt((connection, limit) -> Optional.ofNullable(fetch(connection, limit, conditions)))
                .orElse(null);
    }

    private @Nullable Response fetch(URLConnection connection, SizeLimit limit, Map<String, String> conditions)
            throws IOException {
        HttpFetch fetch = new HttpFetch(timeout.multipliedBy(3), limit.maxBytes());
        return fetch.run(() -> connection instanceof HttpURLConnection http
                ? download(fetch, http, conditions, 0)
                : new Response(fetch.read(connection), Map.of()));
    }

    private <T> T attempt(Reader<T> reader) {
        SizeLimit limit = new SizeLimit(origin, signed);
        try {
            return reader.read(open(url, "is"), limit);
        } catch (HttpFetch.TooLargeException e) {
            throw limit.tooLarge();
        } catch (IOException | IllegalArgumentException e) {
            // Not passed on as the cause: these exceptions quote the whole URL.
            throw origin.error("can't be read: " + reason(e) + ".", "Check the address, or use a local file.");
        }
    }

    /** @param verb leads from the resource's name to this address in a message */
    private URLConnection open(URL address, String verb) throws IOException {
        if (PLAIN_SCHEMES.contains(address.getProtocol())
                && !isPlainLoopback(address)
                && (!signed || hasCredentialsFor(address))) {
            throw origin.error(
                    verb + " a plain " + address.getProtocol() + " address, so anyone on the way could "
                            + (signed ? "read its credentials." : "read or replace the content."),
                    "Use https, a file, or localhost" + (signed ? ", or remove the credentials." : "."));
        }
        if (address.getProtocol().equals("https")) {
            JvmTrustStore.require(origin.setting());
        }
        // A proxy would take a request for localhost to another machine.
        URLConnection connection =
                isPlainLoopback(address) ? address.openConnection(Proxy.NO_PROXY) : address.openConnection();
        connection.setConnectTimeout((int) timeout.toMillis());
        connection.setReadTimeout((int) timeout.toMillis());
        // A cached jar would stay open for ever.
        connection.setUseCaches(false);
        return JvmTls.unrouted(connection);
    }

    private static boolean isPlainLoopback(URL address) {
        return PLAIN_SCHEMES.contains(address.getProtocol())
                && LOOPBACK.matcher(address.getHost()).matches();
    }

    /** The credentials are for the configured server, and follow no redirect to another. */
    private boolean hasCredentialsFor(URL address) {
        return url.getUserInfo() != null
                && address.getProtocol().equals(url.getProtocol())
                && address.getHost().equalsIgnoreCase(url.getHost())
                && port(address) == port(url);
    }

    private static int port(URL address) {
        return address.getPort() < 0 ? address.getDefaultPort() : address.getPort();
    }

    @SuppressWarnings("deprecation") // URI refuses locations that servers really send.
    private @Nullable Response download(
            HttpFetch fetch, HttpURLConnection http, Map<String, String> conditions, int redirects) throws IOException {
        fetch.closeOnFailure(http::disconnect);
        try {
            // Redirects are followed here, so that each address is checked.
            http.setInstanceFollowRedirects(false);
            http.setRequestProperty("Accept", "*/*");
            conditions.forEach(http::setRequestProperty);
            if (hasCredentialsFor(http.getURL())) {
                byte[] credentials =
                        ResourceNames.percentDecoded(url.getUserInfo()).getBytes(StandardCharsets.UTF_8);
                http.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
            }
            int status = http.getResponseCode();
            String location = http.getHeaderField("Location");
            if (REDIRECTS.contains(status) && location != null && redirects < MAX_REDIRECTS) {
                URL next = new URL(http.getURL(), location);
                // As in the JDK, a redirect never changes the scheme, and so never leaves TLS.
                if (next.getProtocol().equals(url.getProtocol())
                        && open(next, "redirects to") instanceof HttpURLConnection onward) {
                    return download(fetch, onward, conditions, redirects + 1);
                }
            }
            if (status == HttpURLConnection.HTTP_NOT_MODIFIED && !conditions.isEmpty()) {
                return null;
            }
            if (status != HttpURLConnection.HTTP_OK) {
                throw origin.error(
                        (status == HttpURLConnection.HTTP_NOT_FOUND ? "was not found" : "can't be read")
                                + ": the server answered with status " + status + ".",
                        status / 100 == 3
                                ? "Name the address that it redirects to."
                                : "Check the address and access to it.");
            }
            return new Response(fetch.read(http), conditionsFrom(http));
        } finally {
            http.disconnect();
        }
    }

    private static Map<String, String> conditionsFrom(HttpURLConnection response) {
        String tag = response.getHeaderField("ETag");
        if (tag != null) {
            return Map.of("If-None-Match", tag);
        }
        // A time in whole seconds can't tell of another change within the same second.
        String modified = response.getHeaderField("Last-Modified");
        return modified != null && response.getLastModified() < response.getDate()
                ? Map.of("If-Modified-Since", modified)
                : Map.of();
    }

    private List<Document> fromJar(JarURLConnection connection, SizeLimit limit) throws IOException {
        try (JarFile jar = connection.getJarFile()) {
            JarEntry entry = connection.getJarEntry();
            if (entry != null && !entry.isDirectory()) {
                return List.of(new Document(origin, null, read(jar, entry, limit)));
            }
            String directory = entry == null ? "" : entry.getName().replaceFirst("/?$", "/");
            Map<String, JarEntry> members = new TreeMap<>();
            jar.stream()
                    .filter(member -> member.getName().startsWith(directory))
                    .forEach(member -> members.put(member.getName().substring(directory.length()), member));
            List<Document> documents = new ArrayList<>();
            for (Map.Entry<String, JarEntry> member : members.entrySet()) {
                String name = member.getKey();
                if (name.matches("[^./][^/]*")) {
                    ResourceOrigin part = origin.part("The file " + ResourceNames.quoted(name));
                    documents.add(new Document(part, name, read(jar, member.getValue(), limit)));
                }
            }
            return documents;
        }
    }

    private static byte[] read(JarFile jar, JarEntry entry, SizeLimit limit) throws IOException {
        try (InputStream in = jar.getInputStream(entry)) {
            return limit.read(in, Math.max(entry.getSize(), 0));
        }
    }

    private static String reason(Exception e) {
        if (e instanceof SocketTimeoutException) {
            return "the request timed out";
        }
        if (e instanceof EOFException || "Premature EOF".equals(e.getMessage())) {
            return "the download was cut short";
        }
        if (e instanceof UnknownHostException) {
            return "its host is not known";
        }
        if (e instanceof ConnectException) {
            return "no connection could be made";
        }
        if (e instanceof SSLException) {
            return "TLS, which uses the JVM's default trust here, failed with '" + Text.printable(e) + "'";
        }
        return e instanceof FileNotFoundException || e instanceof NoSuchFileException
                ? "it was not found"
                : e.getClass().getSimpleName();
    }

    @Override
    public String toString() {
        return origin.name();
    }
}
