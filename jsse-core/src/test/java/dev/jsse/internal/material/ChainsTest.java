package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.pkcs7;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChainsTest extends Loading {

    @Test
    void anyOrderWithRepeatsInAnyContainer() {
        for (Object chain : List.of(
                pem(ROOT, ISSUING, EC),
                pem(ISSUING, EC, EC, ROOT, ISSUING),
                der(ROOT, EC, ISSUING),
                pkcs7(ISSUING, ROOT, EC),
                TestFiles.pem("PKCS7", pkcs7(EC, ROOT, ISSUING)))) {
            assertThat(served(pair(chain, EC.keyPem(), null))).containsExactly("ec", "issuing", "root");
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void anIssuerIsChosenBySignatureAndUnusedCertificatesAreNamed() {
        TestCertificate namesake = ROOT.issue("issuing").ca().build();

        assertThat(served(pair(pem(namesake, OTHER, RSA, EC, ISSUING), EC.keyPem(), null)))
                .containsExactly("ec", "issuing");
        assertThat(warnings).singleElement().asString().contains("not sent", "CN=issuing", "CN=other", "CN=rsa");
        assertThat(served(store(pkcs12(SECRET, EC, namesake, ISSUING), SECRET))).containsExactly("ec", "issuing");
    }

    @Test
    void ofTwoCertificatesForOneKeyTheCurrentOneIsSent() {
        TestCertificate old = ISSUING.issue("old").keys(EC.keys()).expired().build();
        TestCertificate early = ISSUING.issue("early")
                .keys(EC.keys())
                .valid(Duration.ofDays(1), Duration.ofDays(400))
                .build();
        TestCertificate oldIssuer =
                ROOT.issue("issuing").ca().keys(ISSUING.keys()).expired().build();

        assertThat(served(pair(pem(old, early, oldIssuer, EC, ISSUING), EC.keyPem(), null)))
                .containsExactly("ec", "issuing");
    }

    @Test
    void eachOfSeveralKeysFindsItsCurrentCertificateInAnyOrder() {
        TestCertificate old = ISSUING.issue("old").keys(EC.keys()).expired().build();
        TestCertificate third = ISSUING.localhost("third");
        String keys = RSA.keyPem() + EC.keyPem() + third.keyPem();

        for (Object certificates :
                List.of(pem(RSA, old, EC, third), pem(third, EC, RSA, old), pem(EC, third, old, RSA))) {
            DefaultTlsContext context =
                    (DefaultTlsContext) keys(pair(certificates, keys, null)).open();
            assertThat(names(context.reloader().current().identities().all().stream()
                            .map(Identity::leaf)
                            .toList()))
                    .containsExactly("rsa", "ec", "third");
            context.close();
        }
    }

    @Test
    void aCrossSignedCaIsFollowedToTheRoot() {
        TestCertificate cross = ROOT.issue("other").ca().keys(OTHER.keys()).build();
        TestCertificate leaf = OTHER.localhost("leaf");

        assertThat(served(pair(pem(leaf, OTHER, cross), leaf.keyPem(), null))).containsExactly("leaf", "other");
    }

    @Test
    void aKeyMustMatchItsCertificate() {
        assertRefused(pair(RSA.chainPem(), EC.keyPem(), null))
                .contains("keyStore.privateKey", "EC private key", "does not match", "CN=rsa");
        assertRefused(pair(EC.chainPem(), OTHER.keyPem(), null)).contains("does not match");
        assertRefused(pair(EC.chainPem(), ISSUING.keyPem(), null))
                .contains("key of the CA 'CN=issuing'", "does not match", "CN=ec");
        assertRefused(pair(RSA.chainPem(), EC.keyPem() + EC.chainPem(), null)).contains("does not match");
        TestCertificate crossed = new TestCertificate(OTHER.keys(), EC.certificate(), ISSUING);
        assertRefused(store(Samples.store("JKS", SECRET, crossed), SECRET))
                .contains("private key 'ec'", "does not match");
    }

    @Test
    void aKeyThatCannotSignIsToldFromOneThatDoesNotMatch() throws GeneralSecurityException {
        byte[] agreementKey = KeyPairGenerator.getInstance("X25519")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();

        assertRefused(pair(EC.chainPem(), agreementKey, null)).contains("can't sign");
    }
}
