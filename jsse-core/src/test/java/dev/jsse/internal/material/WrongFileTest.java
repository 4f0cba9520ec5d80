package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.saved;
import static dev.jsse.internal.material.Samples.utf8;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.jsse.KeyStoreParameters;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequestBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrongFileTest extends Loading {

    static Stream<Arguments> wrongFiles() throws IOException {
        byte[] request = new JcaPKCS10CertificationRequestBuilder(
                        new X500Principal("CN=ec"), EC.keys().getPublic())
                .build(EC.signer())
                .getEncoded();
        byte[] publicKey = EC.keys().getPublic().getEncoded();
        return Stream.of(
                argumentSet("nothing", "", "is empty"),
                argumentSet("white space", "\uFEFF \r\n", "is empty"),
                argumentSet("a request", TestFiles.pem("NEW CERTIFICATE REQUEST", request), "signing request"),
                argumentSet("a request in DER", request, "signing request"),
                argumentSet("a public key", TestFiles.pem("PUBLIC KEY", publicKey), "only a public key"),
                argumentSet("a public key in DER", publicKey, "only a public key"),
                argumentSet("a curve", TestFiles.pem("EC PARAMETERS", new byte[9]), "only EC parameters"),
                argumentSet("a CRL", ROOT.crl(), "only a CRL"),
                argumentSet("OpenSSH", TestFiles.pem("OPENSSH PRIVATE KEY", utf8(SECRET)), "SSH key"),
                argumentSet("SSH public", "ssh-ed25519 AAAAC3Nza me@host\n", "SSH public key"),
                argumentSet("PuTTY", "PuTTY-User-Key-File-3: ssh-rsa\n", "SSH private key"),
                argumentSet("PGP", TestFiles.pem("PGP PUBLIC KEY BLOCK", new byte[9]), "PGP"),
                argumentSet("HTML", "\n<!DOCTYPE html>\n<title>404</title>", "web page"),
                argumentSet("XML", "<?xml version=\"1.0\"?><Error>Denied</Error>", "XML"),
                argumentSet("LFS", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\n", "git lfs pull"),
                argumentSet("git-crypt", "\0GITCRYPT\0abc", "git-crypt"),
                argumentSet("a link", "../shared/server.p12", "symbolic link"),
                argumentSet("Vault", "$ANSIBLE_VAULT;1.1;AES256\n6162", "Ansible Vault"),
                argumentSet("a template", "${TLS_KEY}", "placeholder"),
                argumentSet("JWK", "{\"kty\":\"EC\",\"d\":\"" + SECRET + "\"}", "JSON Web Key"),
                argumentSet("zip", "PK\3\4abc", "zip archive"),
                argumentSet("a password", SECRET, "any known format"));
    }

    @ParameterizedTest
    @MethodSource("wrongFiles")
    void aWrongFileTypeIsNamedForKeysTrustAndCrls(Object content, String what) {
        Path wrong = file("wrong", content);

        assertRefused(pair(content, EC.keyPem(), null))
                .startsWith("keyManagers.keyStore.resource: ")
                .contains(what);
        assertRefused(pair(EC.chainPem(), content, null))
                .startsWith("keyManagers.keyStore.privateKey: ")
                .contains(what);
        assertRefused(() -> anchors(wrong)).contains("The file '" + wrong + "'", what);
        assertRefused(at(wrong)::createKeyStore).contains(what);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PKCS12", "JKS", "JCEKS"})
    void aStoreThatWasFilteredOrCut(String type) {
        byte[] bytes = Samples.store(type, SECRET, RSA);
        for (String conversion : List.of(
                "UTF-8 UTF-8",
                "US-ASCII US-ASCII",
                "ISO-8859-1 UTF-8",
                "windows-1252 windows-1252",
                "IBM437 x-UTF-16LE-BOM")) {
            String[] charsets = conversion.split(" ");
            byte[] filtered = new String(bytes, Charset.forName(charsets[0])).getBytes(Charset.forName(charsets[1]));
            assertRefused(store(filtered, SECRET))
                    .as(conversion)
                    .contains("filtering")
                    .doesNotContain("password");
        }
        assertRefused(store(Arrays.copyOf(bytes, bytes.length / 2), SECRET)).contains("cut short");
    }

    @Test
    void aMissingKeyOrCertificateIsNamed() {
        assertRefused(store(EC.chainPem(), null))
                .contains("has no private key, only 2 certificates", "keyStore.privateKey");
        assertRefused(store(EC.keyPem(), null)).contains("has no certificate, only a private key");
        assertRefused(pair(EC.keyPem(), EC.chainPem(), null)).contains("swapped");
        assertRefused(store(saved(TestFiles.trustStore("PKCS12", ROOT), SECRET), SECRET))
                .contains("has no private key");
        assertRefused(new KeyStoreParameters()).contains("keyStore.resource", "No resource is set");
        assertRefused(() -> anchors(file(saved(TestFiles.trustStore("JKS"), SECRET))))
                .contains("has no certificate");
    }
}
