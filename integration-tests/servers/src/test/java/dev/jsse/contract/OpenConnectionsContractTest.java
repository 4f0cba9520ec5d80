package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Trust is withdrawn while keep-alive and HTTP/2 connections are open. */
@ExtendWith(OutputCaptureExtension.class)
class OpenConnectionsContractTest extends ServerContract {

    private static final TestCertificate BOB = CA.issue("bob").build();

    /** A client with one connection, which it keeps open. */
    private record Caller(HttpClient client, HttpRequest request, SSLSession session) {

        static Caller connect(SSLContext context, HttpClient.Version version, int port) throws Exception {
            HttpClient client =
                    HttpClient.newBuilder().sslContext(context).version(version).build();
            HttpRequest request = HttpRequest.newBuilder(URI.create("https://localhost:" + port + "/peer"))
                    .timeout(Duration.ofSeconds(30))
                    .build();
            HttpResponse<String> first = client.send(request, HttpResponse.BodyHandlers.ofString());
            assertThat(first.version()).isEqualTo(version);
            assertThat(first.statusCode()).isEqualTo(200);
            return new Caller(client, request, first.sslSession().orElseThrow());
        }

        HttpResponse<String> call() throws Exception {
            return client.send(request, HttpResponse.BodyHandlers.ofString());
        }
    }

    @EachServerVariant
    void theNextRequestOfARevokedPeerOrARemovedCaIsNotServed(ServerVariant pair, CapturedOutput log) throws Exception {
        Path crl = TestFiles.write(folder.resolve("ca.crl"), CA.crl() + FOREIGN_CA.crl());
        TestFiles.writeTrust(trust, CA, FOREIGN_CA);
        config("trust-managers.revocation.crls", crl);
        config("reload.interval", "20ms");
        requireClientCertificates();
        properties.put("server.http2.enabled", true);
        try (RunningServer server = start(pair)) {
            List<Caller> staying = connect(ALICE, server);
            List<Caller> revoked = connect(BOB, server);
            List<Caller> removed = connect(MALLORY, server);

            server.rotate(() -> TestFiles.write(crl, CA.crl(BOB) + FOREIGN_CA.crl()));
            assertEnded(revoked);
            assertThat(log)
                    .containsPattern("TLS connection ended: context=global side=server .*reason=revoked.*CN=bob");
            assertServed(removed, "mallory");

            server.rotate(() -> TestFiles.writeTrust(trust, CA));
            assertEnded(removed);
            assertThat(log)
                    .containsPattern("TLS connection ended: context=global side=server .*reason=untrusted.*CN=mallory");
            assertServed(staying, "alice");
            assertThat(log).doesNotContain("exceptionCaught() event");
        }
    }

    /** The second resumes the session of the first, where the provider can. */
    private static List<Caller> connect(TestCertificate identity, RunningServer server) throws Exception {
        SSLContext context = PlainJsse.context(identity, CA);
        List<Caller> callers = new ArrayList<>();
        for (HttpClient.Version version : HttpClient.Version.values()) {
            callers.add(despiteStreamResets(() -> Caller.connect(context, version, server.port())));
        }
        return callers;
    }

    private static void assertServed(List<Caller> callers, String name) throws Exception {
        for (Caller caller : callers) {
            HttpResponse<String> response = despiteStreamResets(caller::call);
            assertThat(response.body()).isEqualTo(name);
            assertThat(response.sslSession().orElseThrow().getCreationTime())
                    .as("the same connection, since no session resumes after a reload")
                    .isEqualTo(caller.session().getCreationTime());
        }
    }

    private static void assertEnded(List<Caller> callers) {
        for (Caller caller : callers) {
            assertThatThrownBy(caller::call)
                    .isInstanceOf(IOException.class)
                    .isNotInstanceOf(HttpTimeoutException.class);
        }
    }
}
