package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.alone;
import static dev.jsse.TestPki.pem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A CRL that lies in a trust store refuses whoever it names, and nobody else. */
class TrustStoreCrlsTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate OTHER = TestCertificate.ca("Other");
    private static final TestCertificate ISSUING = ROOT.issue("Issuing").ca().build();
    private static final TestCertificate GOOD = ROOT.localhost("good");
    private static final TestCertificate BAD = ROOT.localhost("bad");
    private static final TestCertificate BELOW = ISSUING.localhost("below");
    private static final TestCertificate OF_OTHER = OTHER.localhost("of other");

    @TempDir
    Path folder;

    @BeforeEach
    void writeCas() {
        write("ca.crt", pem(ROOT, OTHER));
    }

    @Test
    void inADirectoryOrABundle() {
        String crl = crl(ROOT, 1).revoking(BAD).pem();
        write("ca.crl", crl);
        for (TestPki pki : List.of(trusting(folder), trusting(pem(ROOT, OTHER) + crl))) {
            assertThat(warnings(pki)).isEmpty();
            pki.admits(GOOD, BELOW, OF_OTHER).refuses(REVOKED, BAD, "the CRL of 'CN=Root' in trustManagers.");
        }
    }

    @Test
    void itCanRevokeACaAndCanBeOfACaThatPeersSend() {
        write("ca.crl", crl(ISSUING, 1).revoking(BELOW).pem());
        trusting(folder).admits(ISSUING.localhost("sibling")).refuses(REVOKED, BELOW);
        write("ca.crl", crl(ROOT, 1).revoking(ISSUING).pem());
        trusting(folder).admits(GOOD).refuses(REVOKED, BELOW);
        write("issuing.crt", pem(ISSUING));
        trusting(folder).admits(GOOD).refuses(REVOKED, alone(BELOW));
    }

    @Test
    void oneThatIsStaleEarlyOrNarrowRefusesNobodyElse() {
        write("issuing.crt", pem(ISSUING));
        for (TestCrl crl : List.of(
                crl(ROOT, 1).stale(),
                crl(ROOT, 1).tomorrow(),
                crl(ROOT, 2).deltaOf(1),
                crl(ROOT, 1).onlyCas())) {
            write("ca.crl", crl.revoking(BAD).pem());
            trusting(folder).admits(GOOD, BELOW).refuses(REVOKED, BAD);
            trusting(folder).ocsp(OcspMode.SOFT_FAIL).admits(GOOD, BELOW).refuses(REVOKED, BAD);
        }
    }

    @Test
    void oneThatTheCaDidNotSignRefusesNobody() {
        write("ca.crl", crl(ROOT, 1).revoking(GOOD).signedBy(OTHER.signer()).pem());
        assertThat(warnings(trusting(folder))).singleElement().asString().contains("does not verify");
        trusting(folder).admits(GOOD);
    }

    @Test
    void itAddsToTheConfiguredCrls() {
        write("ca.crl", crl(ROOT, 2).revoking(BAD).pem());
        trusting(folder)
                .withCrls(crl(ROOT, 1))
                .admits(GOOD)
                .refuses(REVOKED, BAD)
                .refuses(REVOCATION_UNKNOWN, OF_OTHER);
        write("ca.crl", crl(ROOT, 2).stale().pem());
        trusting(folder).crls(folder).refuses(REVOCATION_UNKNOWN, GOOD, "stale");
    }

    @Test
    void oneThatArrivesLaterCountsAndIsNotLostToAnUnfitOne() {
        TestPki pki = trusting(folder);
        pki.parameters().setReload(new ReloadParameters());
        pki.parameters().getReload().setEnabled(false);
        try (TlsContext tls = pki.parameters().open()) {
            pki.using(tls.sslContext()).admits(BAD);
            write("ca.crl", crl(ROOT, 2).revoking(BAD).stale().pem());
            assertThat(tls.reload()).isTrue();
            pki.admits(GOOD, OF_OTHER).refuses(REVOKED, BAD);

            Map.of(
                            "is empty", "",
                            "does not verify",
                                    crl(ROOT, 3).signedBy(OTHER.signer()).pem(),
                            "stale", crl(ROOT, 1).stale().pem())
                    .forEach((words, unfit) -> {
                        write("ca.crl", unfit);
                        assertThatThrownBy(tls::reload).hasMessageContaining(words);
                        pki.admits(GOOD).refuses(REVOKED, BAD);
                    });

            write("ca.crt", "");
            write("ca.crl", crl(ROOT, 3).revoking(GOOD).pem());
            assertThatThrownBy(tls::reload).hasMessageContaining("ca.crt' is empty");
            pki.admits(OF_OTHER).refuses(REVOKED, GOOD);
        }
    }

    private static TestPki trusting(Object resource) {
        TestPki pki = TestPki.trusting(ROOT);
        pki.parameters().getTrustManagers().getKeyStore().setResource(resource.toString());
        return pki;
    }

    private static List<String> warnings(TestPki pki) {
        return CapturedLog.warningsOf(pki.parameters()::createSSLContext).stream()
                .filter(warning -> warning.startsWith("trustManagers"))
                .toList();
    }

    private void write(String name, String text) {
        TestFiles.write(folder.resolve(name), text);
    }
}
