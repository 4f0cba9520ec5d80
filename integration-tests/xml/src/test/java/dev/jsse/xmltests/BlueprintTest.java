package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs with no Bouncy Castle in the framework. */
class BlueprintTest extends DialectContract {

    private static Osgi osgi;

    BlueprintTest() {
        super("argument", "factory-ref");
    }

    @BeforeAll
    static void startFelix(@TempDir Path storage) throws Exception {
        osgi = new Osgi(storage, Osgi.ARIES);
    }

    @AfterAll
    static void stopFelix() throws Exception {
        osgi.close();
    }

    @Override
    Beans start(String body) throws Exception {
        return osgi.start(dir, body);
    }

    @Override
    String containerPlaceholders(String key, String value) {
        return """
                <ext:property-placeholder>
                  <ext:default-properties><ext:property name="%s" value="%s"/></ext:default-properties>
                </ext:property-placeholder>
                """.formatted(key, value);
    }

    @Test
    void eachBundleFindsItsOwnResources() throws Exception {
        TestFiles.writeKeys(dir.resolve("keys.p12"), Pki.BLUE);
        Beans first = start(server("tls", ""));
        TestFiles.writeKeys(dir.resolve("keys.p12"), Pki.GREEN);
        Beans second = start(server("tls", ""));
        Files.delete(dir.resolve("keys.p12"));

        assertThat(Pki.nameOf(first.server("tls"))).isEqualTo("blue");
        assertThat(Pki.nameOf(second.server("tls"))).isEqualTo("green");
        assertThat(refusal(server("tls", "")))
                .hasMessageStartingWith("OSGI-INF/blueprint/tls.xml in the bundle application")
                .hasMessageContaining("keys.p12");
    }

    @Test
    void aResolverMayBeAServiceOfAnotherBundle() throws Exception {
        start(factory("green", "constant", "value='green'")
                + "<service ref='green' interface='dev.jsse.PlaceholderResolver'/>");

        Beans beans = start("<reference id='shared' interface='dev.jsse.PlaceholderResolver'/>"
                + server("tls", "certAlias='{{alias:blue}}'"));

        assertThat(Pki.nameOf(beans.server("tls"))).isEqualTo("green");
    }

    @Test
    void whatNeedsBouncyCastleSaysSo() throws Exception {
        assertThat(refusal(BundleTest.encryptedKey(dir))).hasMessageContaining("bcpkix");
        assertThat(refusal(BundleTest.devCertificates(dir))).hasMessageContaining("bcpkix");
    }
}
