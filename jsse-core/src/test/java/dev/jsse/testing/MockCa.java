package dev.jsse.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequest;

/**
 * An ACME CA on loopback for what Pebble lacks. It takes one order at a time, checks no signature, and believes each
 * challenge that it is asked to check.
 */
public final class MockCa implements AutoCloseable {

    public static final TestCertificate ROOT = TestCertificate.ca("Mock ACME CA");
    public static final TestCertificate SERVER = ROOT.localhost("mock");
    public static final String TOKEN = "the-token_0123456789abcdef";

    private static final javax.net.ssl.SSLContext HTTPS = PlainJsse.context(SERVER);

    static {
        // Else each answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    /** The members of the directory's {@code meta}. */
    public volatile String meta = "";

    /** What the client is expected to answer. */
    public volatile String challengeType = "tls-alpn-01";

    public volatile Duration lifetime = Duration.ofDays(90);

    /** While set, a finalized order is {@code processing}, with a {@code Retry-After} of a day. */
    public volatile boolean processing;

    private final Map<String, HttpHandler> overrides = new ConcurrentHashMap<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpsServer server;
    private volatile List<String> domains = List.of();
    private final Map<String, String> validated = new ConcurrentHashMap<>();
    private volatile String chain;

    public MockCa() {
        this(HTTPS);
    }

    public MockCa(javax.net.ssl.SSLContext https) {
        server = Unchecked.get(() -> HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
        server.setHttpsConfigurator(new HttpsConfigurator(https));
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public String directory() {
        return url("directory");
    }

    /** Replaces the answer to a step; null restores it. The step {@code renewal} exists only in this way. */
    public void on(String step, HttpHandler handler) {
        overrides.compute(step, (unused, before) -> handler);
    }

    /** Replaces only the next answer to a step. */
    public void once(String step, HttpHandler handler) {
        on(step, exchange -> {
            on(step, null);
            handler.handle(exchange);
        });
    }

    /** Each request of a step so far, as its path and its payload. All steps begin with the empty name. */
    public List<String> requests(String step) {
        return requests.stream().filter(line -> line.startsWith("/" + step)).toList();
    }

    public static HttpHandler problem(int status, String type, String detail, String retryAfter) {
        return answer(status, "application/problem+json", problemJson(type, detail), retryAfter);
    }

    public static String problemJson(String type, String detail) {
        return "{\"type\":\"urn:ietf:params:acme:error:" + type + "\",\"detail\":\"" + detail + "\"}";
    }

    public static HttpHandler window(Instant start, Instant end, String retryAfter) {
        String json = "{\"suggestedWindow\":{\"start\":\"" + start + "\",\"end\":\"" + end + "\"}}";
        return answer(200, "application/json", json, retryAfter);
    }

    public static HttpHandler answer(int status, String type, String body, String retryAfter) {
        return exchange -> {
            exchange.getResponseHeaders().set("Content-Type", type);
            if (retryAfter != null) {
                exchange.getResponseHeaders().set("Retry-After", retryAfter);
            }
            byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            exchange.getResponseBody().write(bytes);
            exchange.close();
        };
    }

    /** The authorization of a name, whose challenges have the given further members. */
    public String authorization(String domain, String status, String more) {
        String challenge = "{\"type\":\"%s\",\"url\":\"" + url("challenge/" + domain) + "\",\"token\":\"" + TOKEN
                + "\",\"status\":\"" + status + "\"" + more + "}";
        return "{\"status\":\"" + status + "\",\"identifier\":{\"type\":\"dns\",\"value\":\"" + domain
                + "\"},\"challenges\":[" + challenge.formatted("http-01") + "," + challenge.formatted("tls-alpn-01")
                + "]}";
    }

    public static X509Certificate issue(PublicKey key, List<String> names, Instant from, Instant until) {
        GeneralName[] all = names.stream()
                .map(name -> new GeneralName(GeneralName.dNSName, name))
                .toArray(GeneralName[]::new);
        return Unchecked.get(() -> new JcaX509CertificateConverter()
                .getCertificate(new JcaX509v3CertificateBuilder(
                                ROOT.certificate(),
                                BigInteger.valueOf(System.nanoTime()).abs(),
                                Date.from(from),
                                Date.from(until),
                                new X500Principal("CN=" + names.get(0)),
                                key)
                        .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(all))
                        .addExtension(
                                Extension.authorityKeyIdentifier,
                                false,
                                new JcaX509ExtensionUtils()
                                        .createAuthorityKeyIdentifier(
                                                ROOT.keys().getPublic()))
                        .build(ROOT.signer())));
    }

    private void handle(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
        String payload = values("payload", body).stream()
                .map(text -> new String(Base64.getUrlDecoder().decode(text), StandardCharsets.UTF_8))
                .findFirst()
                .orElse("");
        requests.add(path + " " + payload);
        String step = path.split("/", -1)[1];
        exchange.getResponseHeaders().set("Replay-Nonce", "nonce" + requests.size());
        exchange.getResponseHeaders().set("Location", url(step.equals("new-order") ? "order" : "account"));
        exchange.getResponseHeaders().set("Cache-Control", "max-age=60");
        HttpHandler override = overrides.get(step);
        if (override != null) {
            override.handle(exchange);
        } else {
            String type = step.equals("certificate") ? "application/pem-certificate-chain" : "application/json";
            answer(
                            200,
                            type,
                            usual(step, path.substring(path.lastIndexOf('/') + 1), payload),
                            processing && step.equals("order") ? "86400" : null)
                    .handle(exchange);
        }
    }

    private String usual(String step, String domain, String payload) {
        return switch (step) {
            case "directory" ->
                "{\"newNonce\":\"" + url("nonce") + "\",\"newAccount\":\"" + url("new-account") + "\",\"newOrder\":\""
                        + url("new-order") + "\","
                        + (overrides.containsKey("renewal") ? "\"renewalInfo\":\"" + url("renewal") + "\"," : "")
                        + "\"meta\":{" + meta + "}}";
            case "new-account", "account" -> "{\"status\":\"valid\"}";
            case "new-order" -> {
                domains = values("value", payload);
                validated.clear();
                chain = null;
                yield order();
            }
            case "authorization" -> authorization(domain, validated.getOrDefault(domain, "pending"), "");
            case "challenge" -> {
                validated.put(domain, "valid");
                yield "{\"type\":\"" + challengeType + "\",\"url\":\"" + url("challenge/" + domain) + "\"}";
            }
            case "finalize" -> {
                byte[] csr =
                        Base64.getUrlDecoder().decode(values("csr", payload).get(0));
                PublicKey key = Unchecked.get(() -> new JcaPKCS10CertificationRequest(csr).getPublicKey());
                X509Certificate leaf =
                        issue(key, domains, Instant.now(), Instant.now().plus(lifetime));
                chain = TestFiles.pem("CERTIFICATE", Unchecked.get(leaf::getEncoded));
                yield order();
            }
            case "order" -> order();
            case "certificate" -> chain;
            default -> "";
        };
    }

    private String order() {
        List<String> authorizations = domains.stream()
                .map(domain -> "\"" + url("authorization/" + domain) + "\"")
                .toList();
        List<String> identifiers = domains.stream()
                .map(domain -> "{\"type\":\"dns\",\"value\":\"" + domain + "\"}")
                .toList();
        String status = chain != null
                ? (processing ? "processing" : "valid")
                : validated.size() == domains.size() ? "ready" : "pending";
        return "{\"status\":\"" + status + "\",\"authorizations\":" + authorizations + ",\"identifiers\":" + identifiers
                + ",\"finalize\":\"" + url("finalize") + "\",\"certificate\":\"" + url("certificate") + "\"}";
    }

    private static List<String> values(String member, String json) {
        return Pattern.compile("\"" + member + "\":\"([^\"]*)\"")
                .matcher(json)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private String url(String path) {
        return "https://127.0.0.1:" + server.getAddress().getPort() + "/" + path;
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
