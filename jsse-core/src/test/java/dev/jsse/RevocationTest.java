package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RevocationTest {

    private final SSLContextParameters parameters = client();
    private final RevocationParameters revocation = new RevocationParameters();
    private final OcspResponder responder = new OcspResponder(CA);
    private final TestCertificate good = online("good");
    private final TestCertificate bad = online("bad");

    @BeforeEach
    void useRevocation() {
        parameters.getTrustManagers().setRevocation(revocation);
        responder.revoked.add(bad.certificate().getSerialNumber());
    }

    @AfterEach
    void stopResponder() {
        responder.close();
    }

    @Test
    void aCrlInPemOrDerRefusesWhatItNames() throws SSLException {
        for (String crl : List.of(CA.crl(bad), der(CA, Duration.ofDays(1), bad))) {
            revocation.setCrls(List.of(crl));
            assertThat(connect(good)).isEqualTo("good");
            assertThat(refusal(Reason.REVOKED, () -> connect(bad)))
                    .contains("'CN=bad'", "was revoked at", "the CRL of 'CN=Our CA' in trustManagers.revocation.crls");
        }
    }

    @Test
    void aCrlThatHasAdmittedOnePeerStillRefusesAnother() throws SSLException {
        TestCertificate namesake = TestCertificate.ca("Our CA");
        parameters.getTrustManagers().getKeyStores().add(TestFiles.store(namesake.chainPem(), null));
        revocation.setCrls(List.of(CA.crl(bad)));
        SSLContext context = parameters.createClientSSLContext();
        assertThat(Handshake.between(context, PlainJsse.context(good, CA)).serverName())
                .isEqualTo("good");
        refusal(Reason.REVOKED, () -> Handshake.between(context, PlainJsse.context(bad, CA)));
        refusal(
                Reason.REVOCATION_UNKNOWN,
                () -> Handshake.between(context, PlainJsse.context(namesake.localhost("other"), CA)));
    }

    @Test
    void everyCaBelowTheAnchorNeedsACrlAndCanBeRevoked() throws SSLException {
        TestCertificate issuing = CA.issue("Issuing CA").ca().build();
        TestCertificate leaf = issuing.localhost("leaf");
        revocation.setCrls(List.of(issuing.crl(), CA.crl()));
        assertThat(connect(leaf)).isEqualTo("leaf");
        revocation.setCrls(List.of(issuing.crl(), CA.crl(issuing)));
        assertThat(refusal(Reason.REVOKED, () -> connect(leaf)))
                .contains("depends on 'CN=Issuing CA', which was revoked");
        revocation.setCrls(List.of(issuing.crl()));
        assertThat(refusal(Reason.REVOCATION_UNKNOWN, () -> connect(leaf))).contains("has no CRL from 'CN=Our CA'");
    }

    @Test
    void aStaleCrlWarnsAtLoadAndRefusesEveryone() {
        revocation.setCrls(List.of(der(CA, Duration.ofMinutes(-1))));
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("revocation.crls", "stale since");
        assertThat(refusal(Reason.REVOCATION_UNKNOWN, () -> connect(good))).contains("stale since");
    }

    @Test
    void aCrlThatRunsOutWhileInUseStopsAdmitting() throws SSLException {
        revocation.setCrls(List.of(der(CA, Duration.ofSeconds(4))));
        SSLContext context = parameters.createClientSSLContext();
        Callable<Handshake> fullHandshake = () -> Handshake.between(context, PlainJsse.context(good, CA));
        assertThat(Unchecked.get(fullHandshake).serverName()).isEqualTo("good");
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> refusal(Reason.REVOCATION_UNKNOWN, fullHandshake));
    }

    @Test
    void ofTwoCurrentCrlsEitherCanRevoke() {
        for (List<String> crls : List.of(List.of(CA.crl(), CA.crl(bad)), List.of(CA.crl(bad), CA.crl()))) {
            revocation.setCrls(crls);
            refusal(Reason.REVOKED, () -> connect(bad));
        }
    }

    @Test
    void nothingGoesToTheNetworkUnlessOcspIsOn() throws SSLException {
        assertThat(connect(bad)).isEqualTo("bad");
        revocation.setCrls(List.of(FOREIGN_CA.crl()));
        refusal(Reason.REVOCATION_UNKNOWN, () -> connect(good));
        TestCertificate namesake = TestCertificate.ca("Our CA");
        parameters.getTrustManagers().getKeyStores().add(TestFiles.store(namesake.chainPem(), null));
        revocation.setCrls(List.of(namesake.crl()));
        assertThat(refusal(Reason.REVOCATION_UNKNOWN, () -> connect(good)))
                .as("a list that another key signed")
                .contains("no usable answer");
        assertThat(responder.requests).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soft-fail", "HARD_FAIL"})
    void aResponderIsBelievedOnlyWithItsCasSignature(String mode) throws SSLException {
        revocation.setOcsp(mode);
        assertThat(connect(good)).isEqualTo("good");
        assertThat(refusal(Reason.REVOKED, () -> connect(bad))).contains("OCSP responder");
        responder.signer = FOREIGN_CA;
        refusal(Reason.REVOCATION_UNKNOWN, () -> connect(good));
    }

    @Test
    void withNoAnswerSoftFailAdmitsAndHardFailRefuses() throws SSLException {
        responder.failing = true;
        for (TestCertificate peer : List.of(good, SERVER)) {
            revocation.setOcsp(OcspMode.SOFT_FAIL);
            assertThat(connect(peer)).isEqualTo(TestFiles.commonName(peer.certificate()));
            revocation.setOcsp(OcspMode.HARD_FAIL);
            refusal(Reason.REVOCATION_UNKNOWN, () -> connect(peer));
        }
    }

    @Test
    void withCrlsAndOcspEitherCanRefuse() throws SSLException {
        revocation.setOcsp(OcspMode.HARD_FAIL);
        revocation.setCrls(List.of(CA.crl(good)));
        assertThat(refusal(Reason.REVOKED, () -> connect(good))).contains("CRL");
        assertThat(refusal(Reason.REVOKED, () -> connect(bad))).contains("OCSP");
        assertThat(connect(SERVER))
                .as("it names no responder, and the list speaks for it")
                .isEqualTo("server");
    }

    private TestCertificate online(String name) {
        return CA.issue(name)
                .names("localhost")
                .ocsp(responder.url())
                .crlAt(responder.url() + "/ca.crl")
                .build();
    }

    private static String der(TestCertificate ca, Duration life, TestCertificate... revoked) {
        return "base64:"
                + Base64.getEncoder()
                        .encodeToString(ca.crl(
                                Instant.now().plus(life),
                                Stream.of(revoked)
                                        .map(one -> one.certificate().getSerialNumber())
                                        .toList()));
    }

    private String connect(TestCertificate server) throws SSLException {
        return Handshake.between(parameters.createClientSSLContext(), PlainJsse.context(server, CA))
                .serverName();
    }
}
