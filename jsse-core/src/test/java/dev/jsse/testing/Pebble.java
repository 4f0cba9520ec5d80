package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Debian's test CA, with a DNS server that leads every name to loopback. It rejects some good nonces, by design. */
public final class Pebble implements AutoCloseable {

    public static final String KEY_ID = "customer-7";
    public static final String MAC_KEY = "c2VjcmV0LW9mLWN1c3RvbWVyLTctLS0tLS0tLS0tLS0_-w";

    /** Where it looks for the answer to each kind of challenge. */
    public final int tlsPort = Ports.free();

    public final int httpPort = Ports.free();

    private final int port = Ports.free();
    private final int managementPort = Ports.free();
    private final int dnsManagementPort = Ports.free();
    private final TestCertificate https = TestCertificate.ca("Pebble's HTTPS");
    private final List<ServerProcess> processes = new ArrayList<>();
    private final Path folder;

    public Pebble(Path folder, Duration lifetime, boolean externalAccount) throws IOException {
        this(folder, lifetime, externalAccount, null);
    }

    /** One that looks names up at this {@code host:port}, and offers a second chain. */
    public Pebble(Path folder, String nameServer) throws IOException {
        this(folder, Duration.ofDays(90), false, nameServer);
    }

    private Pebble(Path folder, Duration lifetime, boolean externalAccount, String nameServer) throws IOException {
        this.folder = Files.createDirectories(folder);
        TestCertificate server = https.localhost("pebble");
        TestFiles.write(folder.resolve("https.crt"), server.chainPem());
        TestFiles.write(folder.resolve("https.key"), server.keyPem());
        TestFiles.write(folder.resolve("pebble.json"), """
                {"pebble": {"listenAddress": "127.0.0.1:%d", "managementListenAddress": "127.0.0.1:%d",
                  "certificate": "https.crt", "privateKey": "https.key", "tlsPort": %d, "httpPort": %d,
                  "certificateValidityPeriod": %d, "externalAccountBindingRequired": %b,
                  "externalAccountMACKeys": {"%s": "%s"}}}
                """.formatted(
                port, managementPort, tlsPort, httpPort, lifetime.toSeconds(), externalAccount, KEY_ID, MAC_KEY));
        String dns = nameServer != null ? nameServer : "127.0.0.1:" + Ports.free();
        try {
            if (nameServer == null) {
                processes.add(new ServerProcess(
                        folder,
                        dnsManagementPort,
                        Map.of(),
                        "pebble-challtestsrv",
                        "-dns01=" + dns,
                        "-management=127.0.0.1:" + dnsManagementPort,
                        "-http01=",
                        "-https01=",
                        "-tlsalpn01=",
                        "-defaultIPv4=127.0.0.1",
                        "-defaultIPv6="));
            }
            // No authorization is reused, so each order is challenged anew.
            Map<String, String> environment = Map.of(
                    "PEBBLE_VA_NOSLEEP",
                    "1",
                    "PEBBLE_AUTHZREUSE",
                    "0",
                    "PEBBLE_ALTERNATE_ROOTS",
                    nameServer == null ? "0" : "1");
            processes.add(
                    new ServerProcess(folder, port, environment, "pebble", "-config=pebble.json", "-dnsserver=" + dns));
        } catch (IOException | RuntimeException | AssertionError e) {
            close();
            throw e;
        }
    }

    public String directory() {
        return "https://127.0.0.1:" + port + "/dir";
    }

    /** The CA of the directory's HTTPS, as PEM. */
    public String trust() {
        return https.chainPem();
    }

    /** The root of what it issues, without a key. */
    public TestCertificate root() {
        return root(0);
    }

    /** The root of its first or second chain. */
    public TestCertificate root(int chain) {
        byte[] pem =
                send(HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + managementPort + "/roots/" + chain)));
        return new TestCertificate(
                null,
                (X509Certificate) Unchecked.get(() ->
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(pem))),
                null);
    }

    /** Makes its DNS server fail for a name. */
    public void breakDns(String name) {
        send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + dnsManagementPort + "/set-servfail"))
                .POST(HttpRequest.BodyPublishers.ofString("{\"host\":\"" + name + ".\"}")));
    }

    public long issued() {
        return Unchecked.get(() -> Files.readAllLines(folder.resolve("pebble.log"))).stream()
                .filter(line -> line.contains("Issued certificate serial"))
                .count();
    }

    private byte[] send(HttpRequest.Builder request) {
        HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(PlainJsse.context(null, https))
                .build();
        HttpResponse<byte[]> response =
                Unchecked.get(() -> client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body();
    }

    @Override
    public void close() {
        processes.forEach(ServerProcess::close);
    }
}
