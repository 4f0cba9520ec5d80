package dev.jsse.sample;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.springframework.core.env.Environment;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Makes the same call to Jetty twice: once in a way that the audit reports, and once with the fix. */
@RestController
class AuditController {

    private final Environment environment;

    AuditController(Environment environment) {
        this.environment = environment;
    }

    /** A client with a trust store of its own is on no context, so it follows neither our policy nor a rotation. */
    @GetMapping("/violation")
    String violation() throws IOException, GeneralSecurityException, InterruptedException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (InputStream ca =
                Files.newInputStream(Path.of(environment.getRequiredProperty("sample.certificates"), "ca.crt"))) {
            store.setCertificateEntry(
                    "ca", CertificateFactory.getInstance("X.509").generateCertificate(ca));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext own = SSLContext.getInstance("TLS");
        own.init(null, trust.getTrustManagers(), null);
        return call(HttpClient.newBuilder().sslContext(own).build());
    }

    /** The fix is to delete that trust store. The {@code all-clients} flag then gives the client the context. */
    @GetMapping("/fixed")
    String fixed() throws IOException, InterruptedException {
        return call(HttpClient.newHttpClient());
    }

    private String call(HttpClient client) throws IOException, InterruptedException {
        URI jetty = URI.create("https://localhost:" + environment.getRequiredProperty("local.server.port") + "/");
        return "HttpClient got: "
                + client.send(HttpRequest.newBuilder(jetty).build(), HttpResponse.BodyHandlers.ofString())
                        .body();
    }
}
