package dev.jsse.internal.material.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.testing.TestCertificate;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.cert.CRLException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;

/** Says of any CRL what the JDK's own class says. */
class CompactCrlTest {

    private static final TestCertificate CA =
            TestCertificate.selfSigned("CA").ca().rsa().build();
    private static final List<TestCertificate> ISSUERS = List.of(CA, TestCertificate.ca("Other"));
    private static final List<X509Certificate> PEERS = IntStream.range(0, 12)
            .mapToObj(i -> ISSUERS.get(i % 2).issue("peer").keys(CA.keys()).build())
            .map(TestCertificate::certificate)
            .toList();

    private final Random random = new Random(5280);

    @Test
    void agreesOnRandomCrls() throws Exception {
        for (int round = 0; round < 40; round++) {
            byte[] der = randomCrl(round < 3 ? round : random.nextInt(900), CA.signer());
            CompactCrl compact = read(der);
            assertAgree(compact, jdk(der));
            assertThat(compact.getEncoded()).isEqualTo(der);
            assertThat(verifies(compact, CA.keys().getPublic())).isTrue();
            assertThat(compact).isEqualTo(read(der)).hasSameHashCodeAs(read(der));
        }
    }

    @Test
    void agreesOnDamagedCrls() throws Exception {
        int accepted = 0;
        int rounds = 600;
        List<byte[]> samples = List.of(randomCrl(3, CA.signer()), randomCrl(250, CA.signer()));
        for (int round = 0; round < rounds; round++) {
            byte[] good = samples.get(round % 4 / 3);
            byte[] der = round % 10 == 0 ? Arrays.copyOf(good, random.nextInt(1, good.length)) : good.clone();
            der[random.nextInt(der.length)] ^= (byte) (1 << random.nextInt(8));
            CompactCrl compact = read(der);
            X509CRL jdk = jdk(der);
            if (compact != null) {
                accepted++;
                assertAgree(compact, jdk);
                assertThat(compact).isNotEqualTo(read(good));
            } else if (jdk != null) {
                // The JDK passes over some fields that it does not expect, in a CRL that no CA has signed.
                assertThat(verifies(jdk, CA.keys().getPublic())).isFalse();
            }
        }
        assertThat(accepted).isBetween(rounds / 10, rounds * 9 / 10);
    }

    @Test
    void verifiesEachKindOfSignature() throws Exception {
        TestCertificate edwards = TestCertificate.selfSigned("CA")
                .keys(KeyPairGenerator.getInstance("Ed25519").generateKeyPair())
                .build();
        ContentSigner pss = new JcaContentSignerBuilder("SHA384withRSAandMGF1")
                .setProvider(new BouncyCastleProvider())
                .build(CA.keys().getPrivate());
        List<TestCertificate> signers = List.of(CA, ISSUERS.get(1), edwards);
        for (TestCertificate signer : signers) {
            CompactCrl crl = read(randomCrl(300, signer.equals(CA) ? pss : signer.signer()));
            assertThat(signers)
                    .filteredOn(key -> verifies(crl, key.keys().getPublic()))
                    .containsExactly(signer);
        }
    }

    private static void assertAgree(CompactCrl compact, X509CRL jdk) throws CRLException {
        assertThat(jdk).isNotNull();
        assertThat(facts(compact)).isEqualTo(facts(jdk));
        assertThat(compact.getTBSCertList()).isEqualTo(jdk.getTBSCertList());
        assertThat(compact.criticalEntryExtensions())
                .containsExactlyInAnyOrderElementsOf(Stream.ofNullable(jdk.getRevokedCertificates())
                        .flatMap(entries -> entries.stream())
                        .flatMap(entry -> Stream.ofNullable(entry.getCriticalExtensionOIDs()))
                        .flatMap(oids -> oids.stream())
                        .distinct()
                        .toList());
    }

    private static List<Object> facts(X509CRL crl) {
        // Entries are equal if their encodings are.
        List<X509CRLEntry> entries =
                PEERS.stream().map(crl::getRevokedCertificate).toList();
        return Arrays.asList(
                crl.getIssuerX500Principal(),
                crl.getThisUpdate(),
                crl.getNextUpdate(),
                crl.getNonCriticalExtensionOIDs(),
                verifies(crl, CA.keys().getPublic()),
                entries);
    }

    /** Some serial numbers come several times, and an entry's issuer may have been named blocks earlier. */
    private byte[] randomCrl(int entries, ContentSigner signer) throws IOException {
        X509v2CRLBuilder builder = new JcaX509v2CRLBuilder(CA.certificate(), date());
        if (random.nextBoolean()) {
            builder.setNextUpdate(date());
        }
        if (random.nextBoolean()) {
            builder.addExtension(Extension.cRLNumber, false, new ASN1Integer(entries));
        }
        for (int i = 0; i < entries; i++) {
            ExtensionsGenerator extensions = new ExtensionsGenerator();
            if (random.nextBoolean()) {
                extensions.addExtension(Extension.reasonCode, false, CRLReason.lookup(random.nextInt(7)));
            }
            if (random.nextInt(200) == 0) {
                X500Name issuer = new X500Name(random.nextBoolean() ? "CN=CA" : "CN=Other");
                extensions.addExtension(Extension.certificateIssuer, true, new GeneralNames(new GeneralName(issuer)));
            }
            BigInteger serial = random.nextInt(entries) < 10
                    ? PEERS.get(random.nextInt(PEERS.size())).getSerialNumber()
                    : new BigInteger(159, random);
            builder.addCRLEntry(serial, date(), extensions.isEmpty() ? null : extensions.generate());
        }
        return builder.build(signer).getEncoded();
    }

    /** Up to 2096, so that both forms of a date occur. */
    private Date date() {
        return new Date(random.nextLong(4_000_000_000L) * 1000);
    }

    private static boolean verifies(X509CRL crl, PublicKey key) {
        return catchThrowable(() -> crl.verify(key)) == null;
    }

    private static CompactCrl read(byte[] der) {
        try {
            return CompactCrl.read(new ByteArrayInputStream(der));
        } catch (IOException | CRLException | RuntimeException refused) {
            return null;
        }
    }

    private static X509CRL jdk(byte[] der) throws Exception {
        try {
            return (X509CRL) CertificateFactory.getInstance("X.509").generateCRL(new ByteArrayInputStream(der));
        } catch (CRLException | RuntimeException refused) {
            return null;
        }
    }
}
