package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.demanding;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;

/** A long bundle is searched by the issuer's name, which must not change who is trusted. */
class ManyAnchorsTest {

    private static final TestCertificate RENEWED_CA = TestCertificate.ca("Our CA");
    private static final String BUNDLE = IntStream.range(0, 40)
                    .mapToObj(i -> TestCertificate.ca("CA " + i).chainPem())
                    .collect(Collectors.joining())
            + CA.chainPem()
            + RENEWED_CA.chainPem();

    @Test
    void eachWayToAnAnchorIsFound() throws SSLException {
        TestCertificate alone =
                TestCertificate.selfSigned("alone").names("localhost").build();
        TestCertificate byItself = FOREIGN_CA.localhost("by itself");
        SSLContext client = trusting(alone.chainPem() + byItself.chainPem()).createSSLContext();
        assertThat(connect(client, SERVER)).isEqualTo("server");
        assertThat(connect(client, RENEWED_CA.localhost("renewed"))).isEqualTo("renewed");
        assertThat(connect(client, CA.issue("Middle").ca().build().localhost("deep")))
                .isEqualTo("deep");
        assertThat(connect(client, CA.issue("CA 7").ca().build().localhost("namesake")))
                .isEqualTo("namesake");
        assertThat(connect(client, alone)).isEqualTo("alone");
        assertThat(connect(client, byItself)).isEqualTo("by itself");
    }

    @Test
    void eachRefusalKeepsItsReason() throws SSLException {
        SSLContextParameters parameters = trusting("");
        SSLContext client = parameters.createSSLContext();
        assertThat(connect(client, SERVER)).isEqualTo("server");
        refusal(Reason.UNTRUSTED, () -> connect(client, FOREIGN_CA.localhost("foreign")));
        refusal(
                Reason.UNTRUSTED,
                () -> connect(client, TestCertificate.ca("Our CA").localhost("other key")));
        refusal(
                Reason.HOST_NAME,
                () -> connect(client, CA.issue("other").names("other.test").build()));
        refusal(
                Reason.VALIDITY,
                () -> connect(
                        client, CA.issue("old").names("localhost").expired().build()));
        parameters.getTrustManagers().getPins().add(RENEWED_CA.pin());
        refusal(Reason.PIN, () -> connect(parameters.createSSLContext(), SERVER));
    }

    @Test
    void casOfOneNameAreToldApartWithOrWithoutKeyIdentifiers() {
        for (boolean keyIds : List.of(true, false)) {
            List<TestCertificate> cas = Stream.generate(() -> TestCertificate.ca("kubernetes"))
                    .map(ca -> keyIds ? TestPki.withKeyId(ca) : ca)
                    .limit(21)
                    .toList();
            Function<TestCertificate, TestCertificate> peerOf = ca -> keyIds
                    ? TestPki.with(
                            ca.localhost("peer"),
                            Extension.authorityKeyIdentifier,
                            new AuthorityKeyIdentifier(TestPki.keyId(ca)))
                    : ca.localhost("peer");
            TestCertificate revoked = peerOf.apply(cas.get(7));
            TestPki.trusting(cas.subList(0, 20).toArray(TestCertificate[]::new))
                    .withCrls(
                            TestCrl.crl(cas.get(3), 1),
                            TestCrl.crl(cas.get(7), 1).revoking(revoked))
                    .admits(peerOf.apply(cas.get(3)), peerOf.apply(cas.get(7)))
                    .refuses(Reason.REVOKED, revoked)
                    .refuses(Reason.REVOCATION_UNKNOWN, peerOf.apply(cas.get(11)))
                    .refuses(Reason.UNTRUSTED, peerOf.apply(cas.get(20)), "the same name", "different key");
        }
    }

    @Test
    void clientsAreCheckedToo() throws SSLException {
        SSLContext server = trusting("").createSSLContext();
        assertThat(Handshake.between(PlainJsse.context(CLIENT, CA).createSSLEngine(), demanding(server))
                        .clientName())
                .isEqualTo("client");
        SSLContext stranger =
                PlainJsse.context(TestCertificate.ca("Our CA").issue("stranger").build(), CA);
        refusal(Reason.UNTRUSTED, () -> Handshake.between(stranger.createSSLEngine(), demanding(server)));
    }

    private static SSLContextParameters trusting(String more) {
        return TestFiles.parameters(TestFiles.inline(SERVER), TestFiles.store(BUNDLE + more, null));
    }

    private static String connect(SSLContext client, TestCertificate server) throws SSLException {
        return Handshake.between(client, PlainJsse.context(server)).serverName();
    }
}
