package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import javax.net.ssl.SSLHandshakeException;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** On a real server, health and warnings say what its clients find. */
@Tag("slow")
@ExtendWith(OutputCaptureExtension.class)
class CertificateValidityContractTest extends ServerContract {

    private static final TestCertificate BRANCH = CA.issue("Branch").ca().build();
    private static final TestCertificate LEAF = BRANCH.localhost("leaf");

    @OncePerBootVersion
    void anExpiredCrossCertificateThatNobodyNeedsLeavesHealthUp(ServerVariant pair) throws IOException {
        TestCertificate cross = TestCertificate.ca("Elder")
                .issue("Our CA")
                .ca()
                .keys(CA.keys())
                .expired()
                .build();
        serve(LEAF.keyPem() + LEAF.chainPem() + cross.chainPem());
        try (RunningServer server = start(pair)) {
            assertThat(health(client(null), server)).startsWith("HTTP/1.1 200").contains("\"UP\"");
        }
    }

    @OncePerBootVersion
    void anExpiredKeyWithASuccessorLeavesHealthUp(ServerVariant pair) throws IOException {
        TestCertificate old = BRANCH.issue("old").names("localhost").expired().build();
        serve(old.keyPem() + old.chainPem() + LEAF.keyPem() + LEAF.chainPem());
        try (RunningServer server = start(pair)) {
            assertThat(health(client(null), server)).startsWith("HTTP/1.1 200").contains("\"UP\"");
        }
    }

    @OncePerBootVersion
    void anExpiredAnchorLeavesHealthUp(ServerVariant pair) throws IOException {
        TestFiles.writeTrust(
                trust, CA, TestCertificate.selfSigned("Ended CA").ca().expired().build());
        try (RunningServer server = start(pair)) {
            assertThat(health(client(null), server)).startsWith("HTTP/1.1 200").contains("\"UP\"");
        }
    }

    @OncePerBootVersion
    void anExpiredIssuerIsDown(ServerVariant pair) throws IOException {
        TestCertificate former =
                CA.issue("Branch").ca().keys(BRANCH.keys()).expired().build();
        serve(LEAF.keyPem() + new TestCertificate(LEAF.keys(), LEAF.certificate(), former).chainPem());
        try (RunningServer server = start(pair)) {
            assertThatThrownBy(() -> health(client(null), server)).isInstanceOf(SSLHandshakeException.class);
            assertThat(health(new HttpsProbe(PlainJsse.context(null, BRANCH)), server))
                    .startsWith("HTTP/1.1 503")
                    .contains("\"DOWN\"");
        }
    }

    @OncePerBootVersion
    void aServersCertificateIsAWarningOnlyWithAClientComponent(ServerVariant pair, CapturedOutput log)
            throws IOException {
        TestCertificate web = BRANCH.issue("web")
                .names("localhost")
                .usage(KeyPurposeId.id_kp_serverAuth)
                .build();
        serve(web.keyPem() + web.chainPem());
        try (RunningServer server = start(pair)) {
            assertThat(health(client(null), server)).contains("\"UP\"");
        }
        assertThat(log).doesNotContain("clientAuth");

        properties.put("ssl.component.http.use-global-ssl-context-parameters", true);
        start(pair).close();
        assertThat(log).contains("lacks clientAuth");
    }

    private void serve(String pem) {
        properties.remove("ssl.config.key-managers.key-store.password");
        config("key-managers.key-store.resource", TestFiles.write(folder.resolve("served.pem"), pem));
    }

    private static String health(HttpsProbe client, RunningServer server) throws IOException {
        return client.path("/actuator/health").response(server.port());
    }
}
