package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Three CAs: ours, a partner's, and one that stands for the public ones. */
@Isolated
abstract class AllClientsFixture {

    static final TestCertificate OUR_CA = TestCertificate.ca("our-ca");
    static final TestCertificate PARTNER_CA = TestCertificate.ca("partner-ca");
    static final TestCertificate PUBLIC_CA = TestCertificate.ca("public-ca");
    static final TestCertificate US = OUR_CA.localhost("us");
    static final TestCertificate US_AT_PARTNER = PARTNER_CA.localhost("us-at-partner");
    static final TestCertificate LIBRARY = OUR_CA.localhost("library");

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    void closeAll() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    /** A server that would take any of our identities, so that it shows whichever it is offered. */
    ObservingServer server(TestCertificate ca) {
        return closing(ObservingServer.of(ca.localhost("server"), OUR_CA, PARTNER_CA));
    }

    TlsContext context(TestCertificate identity, String... hosts) {
        SSLContextParameters parameters = TestFiles.parameters(identity, identity.issuer());
        parameters.setHosts(List.of(hosts));
        return closing(parameters.open());
    }

    AllClients install(TlsContext context, TlsContext... others) {
        return closing(AllClients.install(context, others));
    }

    /** For contexts that are initialised from now on. The JVM's default context has read its trust for good. */
    void letJvmTrustThePublicCa() {
        HttpsURLConnection.getDefaultSSLSocketFactory();
        property(
                "javax.net.ssl.trustStore",
                TestFiles.write(folder.resolve("jvm.p12"), TestFiles.trustStore("PKCS12", PUBLIC_CA)));
        property("javax.net.ssl.trustStorePassword", TestFiles.PASSWORD);
    }

    private void property(String name, Object value) {
        String old = System.setProperty(name, value.toString());
        closing(() -> System.getProperties().compute(name, (key, ours) -> old));
    }

    static KeyManager[] keys(TestCertificate identity) {
        return new KeyManager[] {PlainJsse.presenting(identity.keys().getPrivate(), identity.chain())};
    }

    static void assertRefused(ThrowingCallable call) {
        assertThat(catchThrowable(call)).isInstanceOf(SSLException.class);
    }
}
