package dev.jsse.internal.material.resource;

import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.JarURLConnection;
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
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.net.ssl.SSLException;

/**
 * A download, or an entry of a jar.
 *
 * @param patience how long connecting and each read may take; the whole body may take three times that
 */
record UrlResource(Origin origin, URL url, Duration patience) implements Resource {

    UrlResource(Origin origin, URL url) {
        this(origin, url, Duration.ofSeconds(10));
    }

    @Override
    public List<Document> read(Warnings warnings) {
        if (Set.of("http", "ftp").contains(url.getProtocol())) {
            origin.warn(
                    warnings,
                    "is fetched over plain " + url.getProtocol()
                            + ", so anyone on the way can read or replace it. Use https or a file.");
        }
        try {
            URLConnection connection = url.openConnection();
            connection.setConnectTimeout((int) patience.toMillis());
            connection.setReadTimeout((int) patience.toMillis());
            // A cached jar would stay open for ever.
            connection.setUseCaches(false);
            if (connection instanceof JarURLConnection jar) {
                return fromJar(jar);
            }
            return List.of(new Document(
                    origin, null, connection instanceof HttpURLConnection http ? download(http) : body(connection)));
        } catch (IOException | IllegalArgumentException e) {
            // Not passed on as the cause: these exceptions quote the whole URL.
            throw origin.error("can't be read: " + reason(e) + ".", "Check the address, or use a local file.");
        }
    }

    private byte[] download(HttpURLConnection http) throws IOException {
        try {
            http.setRequestProperty("Accept", "*/*");
            if (url.getUserInfo() != null) {
                byte[] credentials = Names.percentDecoded(url.getUserInfo()).getBytes(StandardCharsets.UTF_8);
                http.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
            }
            int status = http.getResponseCode();
            if (status != HttpURLConnection.HTTP_OK) {
                throw origin.error(
                        (status == HttpURLConnection.HTTP_NOT_FOUND ? "was not found" : "can't be read")
                                + ": the server answered with status " + status + ".",
                        status / 100 == 3
                                ? "Name the address that it redirects to."
                                : "Check the address and access to it.");
            }
            byte[] body = body(http);
            if (body.length < http.getContentLengthLong()) {
                throw new EOFException();
            }
            return body;
        } finally {
            http.disconnect();
        }
    }

    private byte[] body(URLConnection connection) throws IOException {
        long deadline = System.nanoTime() + 3 * patience.toNanos();
        try (InputStream in = connection.getInputStream()) {
            Allowance allowance = new Allowance(origin);
            allowance.expect(connection.getContentLengthLong());
            return allowance.read(new FilterInputStream(in) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                    if (System.nanoTime() - deadline > 0) {
                        throw new SocketTimeoutException();
                    }
                    return super.read(buffer, offset, length);
                }
            });
        }
    }

    private List<Document> fromJar(JarURLConnection connection) throws IOException {
        Allowance allowance = new Allowance(origin);
        try (JarFile jar = connection.getJarFile()) {
            JarEntry entry = connection.getJarEntry();
            if (entry != null && !entry.isDirectory()) {
                return List.of(new Document(origin, null, read(jar, entry, allowance)));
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
                    Origin part = origin.part("The file " + Names.quoted(name));
                    documents.add(new Document(part, name, read(jar, member.getValue(), allowance)));
                }
            }
            return documents;
        }
    }

    private static byte[] read(JarFile jar, JarEntry entry, Allowance allowance) throws IOException {
        try (InputStream in = jar.getInputStream(entry)) {
            return allowance.read(in);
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
