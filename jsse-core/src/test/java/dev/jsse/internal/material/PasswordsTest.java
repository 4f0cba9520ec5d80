package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.encryptedPem;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.saved;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.Setting;
import dev.jsse.internal.material.format.Password;
import dev.jsse.testing.TestFiles;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.pkcs.bc.BcPKCS12MacCalculatorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordsTest extends Loading {

    @ParameterizedTest
    @ValueSource(strings = {"PKCS12", "JKS", "JCEKS"})
    void theSettingAtFaultIsNamed(String type) {
        byte[] two = saved(TestFiles.keyStore(type, "for the key", EC), SECRET);

        assertThat(served(keys(store(two, SECRET), "for the key"))).startsWith("ec");
        assertRefused(store(two, "mistaken"))
                .startsWith("keyManagers.keyStore.password: The password does not open the file")
                .doesNotContain("mistaken");
        assertRefused(store(two, SECRET))
                .startsWith("keyManagers.keyPassword: ")
                .contains("key password of its own");
        assertRefused(keys(store(two, SECRET), "mistaken")::createSSLContext)
                .startsWith("keyManagers.keyPassword: ")
                .doesNotContain("mistaken");
        assertRefused(keys(store(two, SECRET), "for the key\n")::createSSLContext)
                .contains("keyPassword", "trailing newline");
        assertRefused(store(two, SECRET + " ")).contains("keyStore.password", "trailing newline or space");
        assertRefused(store(two, null)).contains("keyStore.password", "No password is set");
        assertRefused(store(two, "")).contains("It is empty");
    }

    @Test
    void aKeyPasswordAloneOpensPkcs12ButAWrongOneIsNotOverlooked() {
        byte[] bytes = pkcs12(SECRET, EC, ISSUING);

        assertThat(served(keys(store(bytes, null), SECRET))).startsWith("ec");
        assertRefused(keys(store(bytes, SECRET), "mistaken")::createSSLContext)
                .contains("keyPassword", "the store's password does");
    }

    @Test
    void aFileWithAnEmptyPasswordIsSaidToHaveNone() {
        var des = PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC;
        for (Object file : List.of(
                Samples.store("PKCS12", "", EC),
                Samples.store("JKS", "", EC),
                pkcs12("", des, des, new BcPKCS12MacCalculatorBuilder(), EC, ISSUING),
                pkcs12("", des, null, null, EC, ISSUING))) {
            assertRefused(store(file, SECRET))
                    .contains("keyStore.password", "It has no password.", "Remove this setting")
                    .doesNotContain("damaged");
            assertRefused(keys(store(file, null), SECRET)::createSSLContext)
                    .contains("keyPassword", "It has no password.");
            assertThat(served(store(file, null))).startsWith("ec");
        }
        byte[] bareKey = saved(TestFiles.keyStore("JKS", "", EC), SECRET);
        assertRefused(store(bareKey, SECRET)).contains("It has no password.", "keyPassword to an empty value");
        assertThat(served(keys(store(bareKey, SECRET), ""))).startsWith("ec");
        assertRefused(store(pkcs12("another", EC), SECRET)).doesNotContain("no password");
    }

    @Test
    void encryptedTrustIsNotTakenForEmptyWithoutItsPassword() {
        assertRefused(() -> anchors(file(saved(TestFiles.trustStore("PKCS12", ROOT), SECRET))))
                .contains("No password is set");
    }

    @ParameterizedTest
    @ValueSource(strings = {"on", "Yes", "off", "NO", "TRUE"})
    void aPasswordThatYamlChangedIsExplainedAndNotUsed(String written) {
        String arrived = new org.yaml.snakeyaml.Yaml().load(written).toString();

        assertRefused(store(Samples.store("JKS", written, EC), arrived))
                .contains("YAML read it as a", "quotes")
                .doesNotContain(" " + written + " ", "'" + written);
    }

    @Test
    void aNumberThatYamlChangedGetsTheAdviceToQuoteIt() {
        Password arrived = new Password(Setting.property("ssl.config").child("password"), "83");

        assertRefused(() -> arrived.open(given -> "0123".equals(given) ? "open" : null, "the file"))
                .contains("in YAML put it in quotes");
    }

    @Test
    void passwordMistakesAreExplainedForEveryKindOfFile() {
        Map<String, String> causes = Map.of(
                "pässe\r\n", "trailing newline",
                "\uFEFFpässe", "invisible",
                "\"pässe\"", "quotes around it",
                "pÃ¤sse", "ISO 8859-1",
                "${PASSWORD}", "placeholder");
        causes.forEach((given, cause) -> {
            assertRefused(store(pkcs12("pässe", EC), given)).contains(cause).doesNotContain("sse");
            assertRefused(pair(EC.chainPem(), encryptedPem(EC, "pässe"), given))
                    .contains(cause)
                    .doesNotContain("sse");
        });
    }

    @Test
    void noCauseIsClaimedThatWouldNotHelp() {
        byte[] bytes = Samples.store("JKS", SECRET, EC);

        for (String given : List.of("83", "true", "1000.0", "other\n")) {
            assertRefused(store(bytes, given)).contains("does not open").doesNotContain("YAML", "trailing");
        }
    }
}
