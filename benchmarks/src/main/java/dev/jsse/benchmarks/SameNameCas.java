package dev.jsse.benchmarks;

import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;

/**
 * A server that trusts many CAs of one name, as the CAs of clusters are.
 *
 * @param keyIds whether the certificates have key identifiers, without which every key must be tried
 */
record SameNameCas(boolean keyIds) {

    static final String TEN = "10 CAs";
    static final String HUNDRED = "100 CAs";

    private static final int ROUNDS = 5;
    private static final TestCertificate SERVER =
            TestCertificate.selfSigned("server").names("localhost").build();

    /** Each round has new certificates, because the JDK remembers their signatures. The first warms the JVM up. */
    Table firstHandshake() throws Exception {
        Table table = new Table("a context's first handshake, " + describe(), "ms", TEN);
        for (int round = 0; round <= ROUNDS; round++) {
            for (int size : List.of(3, 10, 100)) {
                List<TestCertificate> cas = cas(size);
                long spent = new Wire().handshake(demanding(ours(cas)), clientOf(cas.get(size / 2)));
                if (round > 0) {
                    table.add(size + " CAs", spent / 1e6);
                }
            }
        }
        return table;
    }

    Table refusal() throws Exception {
        Table table = new Table("refusing a client that names 100 CAs, " + describe(), "ms", Contender.JSSE.label());
        List<TestCertificate> cas = cas(100);
        SSLContext ours = ours(cas);
        SSLContext plain = PlainJsse.context(SERVER, cas.toArray(TestCertificate[]::new));
        int warmUp = keyIds ? 200 : ROUNDS;
        for (int round = -warmUp; round < 3 * ROUNDS; round++) {
            for (Contender contender : List.of(Contender.STARTER, Contender.JSSE)) {
                SSLContext server = contender == Contender.JSSE ? plain : ours;
                long spent = new Wire().refusal(demanding(server), clientOf(cas(1).get(0)));
                if (round >= 0) {
                    table.add(contender.label(), spent / 1e6);
                }
            }
        }
        return table;
    }

    private String describe() {
        return (keyIds ? "with" : "without") + " key identifiers";
    }

    private List<TestCertificate> cas(int size) throws GeneralSecurityException, IOException {
        List<TestCertificate> cas = new ArrayList<>();
        while (cas.size() < size) {
            TestCertificate ca = TestCertificate.ca("kubernetes");
            cas.add(identified(ca, ca));
        }
        return cas;
    }

    private SSLEngine clientOf(TestCertificate ca) throws GeneralSecurityException, IOException {
        TestCertificate client = identified(ca.issue("client").build(), ca);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(TestFiles.trustStore("JKS", SERVER));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(
                new KeyManager[] {PlainJsse.presenting(client.keys().getPrivate(), client.chain())},
                trust.getTrustManagers(),
                null);
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        return engine;
    }

    private TestCertificate identified(TestCertificate plain, TestCertificate ca)
            throws GeneralSecurityException, IOException {
        if (!keyIds) {
            return plain;
        }
        JcaX509ExtensionUtils ids = new JcaX509ExtensionUtils();
        X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                        ca.certificate(),
                        plain.certificate().getSerialNumber(),
                        plain.certificate().getNotBefore(),
                        plain.certificate().getNotAfter(),
                        plain.certificate().getSubjectX500Principal(),
                        plain.keys().getPublic())
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(plain.equals(ca)))
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        ids.createSubjectKeyIdentifier(plain.keys().getPublic()))
                .addExtension(
                        Extension.authorityKeyIdentifier,
                        false,
                        ids.createAuthorityKeyIdentifier(ca.keys().getPublic()));
        return new TestCertificate(
                plain.keys(), new JcaX509CertificateConverter().getCertificate(builder.build(ca.signer())), null);
    }

    private static SSLContext ours(List<TestCertificate> cas) {
        String bundle = cas.stream().map(TestCertificate::chainPem).collect(Collectors.joining());
        return TestFiles.parameters(TestFiles.inline(SERVER), TestFiles.store(bundle, null))
                .createSSLContext();
    }

    private static SSLEngine demanding(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(true);
        return engine;
    }
}
