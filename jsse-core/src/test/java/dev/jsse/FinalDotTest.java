package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A final dot makes no difference, wherever names are compared. */
class FinalDotTest {

    private final SSLContextParameters parameters = client();

    @ParameterizedTest
    @CsvSource({
        "db7.zone.test, db7.zone.test.",
        "db7.zone.test., db7.zone.test.",
        "db7.zone.test., db7.zone.test",
        "DB7.zone.test, *.Zone.test.",
        "db7., db7"
    })
    void theHostMatches(String host, String name) throws SSLException {
        assertThat(connect(host, named(CA, name))).isEqualTo(name);
        assertThat(connect(host, CA.issue(name).build())).as("as a common name").isEqualTo(name);
        refusal(Reason.UNTRUSTED, () -> connect(host, named(Fixtures.FOREIGN_CA, name)));
    }

    @ParameterizedTest
    @CsvSource({
        "db8.zone.test, db7.zone.test.",
        "db7.zone.test, db7.zone.test..",
        "a.db7.zone.test., *.zone.test.",
        "zone.test, *.zone.test.",
        "db7., *.",
        "db_7.test., db_7.test."
    })
    void anotherHostDoesNot(String host, String name) {
        refusal(Reason.HOST_NAME, () -> connect(host, named(CA, name)));
    }

    @Test
    void aCommonNameCountsNeitherBesideADnsNameNorForAnAddress() {
        refusal(
                Reason.HOST_NAME,
                () -> connect(
                        "db.test", CA.issue("db.test.").names("other.test").build()));
        refusal(
                Reason.HOST_NAME,
                () -> connect("192.0.2.7", CA.issue("192.0.2.7.").build()));
    }

    @Test
    void theServerChoosesItsKey() throws SSLException {
        SSLContextParameters server = Fixtures.server();
        server.getKeyManagers()
                .setKeyStores(List.of(
                        TestFiles.inline(named(CA, "db.zone.test.")), TestFiles.inline(named(CA, "*.zone.test."))));
        SSLContext context = server.createServerSSLContext();
        assertThat(connect("db.zone.test", context)).isEqualTo("db.zone.test.");
        assertThat(connect("db.zone.test.", context)).isEqualTo("db.zone.test.");
        assertThat(connect("web.zone.test", context)).isEqualTo("*.zone.test.");
        assertThat(connect("localhost", context)).isEqualTo("server");
    }

    @ParameterizedTest
    @CsvSource({"db.test., db.test", "db.test, db.test."})
    void allowedPeersMatch(String allowed, String name) throws SSLException {
        parameters.getClientParameters().setAllowedPeers(List.of(allowed));
        assertThat(connect("db.test", named(CA, name))).isEqualTo(name);
        refusal(Reason.NOT_ALLOWED, () -> connect("localhost", SERVER));
    }

    @Test
    void aTrustedCasConstraintsHold() throws SSLException {
        TestCertificate ca = constrained(subtree("zone.test"), null);
        parameters.getTrustManagers().setKeyStores(List.of(TestFiles.store(ca.chainPem(), null)));
        assertThat(connect("db.zone.test", named(ca, "db.zone.test."))).isEqualTo("db.zone.test.");
        refusal(Reason.INVALID, () -> connect("bank.test", named(ca, "bank.test.")));
    }

    @Test
    void aDotDoesNotEscapeWhatASentCaExcludes() throws Exception {
        TestCertificate ca = constrained(null, subtree("bank.test"));
        assertOnlyTheBankIsRefused(ca);

        TrustManagersParameters ready = new TrustManagersParameters();
        TrustManagerFactory jdk = TrustManagerFactory.getInstance("PKIX");
        jdk.init(parameters.getTrustManagers().getKeyStore().createKeyStore());
        ready.setTrustManager(jdk.getTrustManagers()[0]);
        parameters.setTrustManagers(ready);
        assertOnlyTheBankIsRefused(ca);
    }

    private void assertOnlyTheBankIsRefused(TestCertificate ca) throws SSLException {
        assertThat(connect("db.zone.test", named(ca, "db.zone.test."))).isEqualTo("db.zone.test.");
        refusal(Reason.INVALID, () -> connect("bank.test", named(ca, "bank.test.")));
    }

    private static TestCertificate constrained(GeneralSubtree[] permitted, GeneralSubtree[] excluded) {
        return TestPki.with(
                CA.issue("Constrained").ca().build(),
                Extension.nameConstraints,
                new NameConstraints(permitted, excluded));
    }

    private static GeneralSubtree[] subtree(String domain) {
        return new GeneralSubtree[] {new GeneralSubtree(new GeneralName(GeneralName.dNSName, domain))};
    }

    private static TestCertificate named(TestCertificate ca, String name) {
        return ca.issue(name).names(name).build();
    }

    private String connect(String host, TestCertificate server) throws SSLException {
        return connect(host, PlainJsse.context(server, CA));
    }

    private String connect(String host, SSLContext server) throws SSLException {
        return Handshake.between(engine(parameters.createClientSSLContext(), host), server.createSSLEngine())
                .serverName();
    }
}
