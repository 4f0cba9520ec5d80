package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.base64;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.jsse.KeyStoreParameters;
import dev.jsse.testing.TestFiles;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormsTest extends Loading {

    private static final String PEM = EC.chainPem() + EC.keyPem();

    static Stream<Arguments> texts() {
        return Stream.of(
                argumentSet("the key first", EC.keyPem() + EC.chainPem()),
                argumentSet("the key twice", PEM + EC.keyPem()),
                argumentSet("a byte-order mark and CRLF", "\uFEFF" + PEM.replace("\n", "\r\n")),
                argumentSet("marks between joined files", "\uFEFF" + EC.chainPem() + "\uFEFF" + EC.keyPem()),
                argumentSet("CR", PEM.replace('\n', '\r')),
                argumentSet("indentation", PEM.indent(4)),
                argumentSet("tabs and no-break spaces", PEM.replace("\n", "\u00A0\n\t")),
                argumentSet("spaces for line ends", PEM.replace('\n', ' ')),
                argumentSet("line ends for spaces", PEM.replace(' ', '\n')),
                argumentSet("no line ends", "# a comment " + PEM.replace("\n", "")),
                argumentSet("escaped line ends", PEM.replace("\n", "\\r\\n")),
                argumentSet("twice escaped", PEM.replace("\n", "\\\\n")),
                argumentSet("continued lines", PEM.replace("\n", "\\\n")),
                argumentSet(
                        "JSON",
                        "{\"pem\": \""
                                + PEM.replace("\n", "\\n").replace("/", "\\/").replace("+", "\\u002B") + "\"}"),
                argumentSet(
                        "percent-encoding",
                        URLEncoder.encode(PEM, StandardCharsets.UTF_8).replace("+", "%20")),
                argumentSet(
                        "text around",
                        PEM.replace("-----BEGIN", "Bag Attributes\n  Főtanúsítvány\n=====\n-----BEGIN") + "done"),
                argumentSet("the output of s_client", "---\n" + PEM + "---\nNo client CA names\n---"),
                argumentSet("a comment about markers", "# It starts with -----BEGIN CERTIFICATE-----\n" + PEM),
                argumentSet("a comment with no line end", "# server" + PEM),
                argumentSet("base64", base64(utf8(PEM))),
                argumentSet("base64 twice", base64(utf8(base64(utf8(PEM))))),
                argumentSet(
                        "URL-safe base64",
                        Base64.getUrlEncoder().withoutPadding().encodeToString(utf8(PEM))));
    }

    @ParameterizedTest
    @MethodSource("texts")
    void textLoadsFromAFileAndInline(String text) {
        assertThat(served(store(text, null))).containsExactly("ec", "issuing");
        assertThat(served(at(text))).containsExactly("ec", "issuing");
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTF-16",
                "UTF-16LE",
                "UTF-16BE",
                "x-UTF-16LE-BOM",
                "UTF-32LE",
                "X-UTF-32BE-BOM",
                "windows-1252",
                "Shift_JIS"
            })
    void anyUsualEncoding(String name) {
        Charset charset = Charset.forName(name);

        assertThat(served(store(("Clé 鍵\n" + PEM).getBytes(charset), null))).containsExactly("ec", "issuing");
        assertThat(anchors(file(Arrays.concatenate(pem(OTHER).getBytes(charset), utf8(pem(ROOT))))))
                .containsExactly("other", "root");
    }

    @Test
    void aStoreInBase64() {
        byte[] jks = Samples.store("JKS", SECRET, EC);
        String lines = Base64.getMimeEncoder().encodeToString(jks);

        for (KeyStoreParameters store : List.of(
                store(lines, SECRET),
                store(lines.getBytes(StandardCharsets.UTF_16), SECRET),
                // What certutil -encode makes of any file.
                store(TestFiles.pem("CERTIFICATE", jks), SECRET),
                TestFiles.store("base64:" + lines, SECRET),
                TestFiles.store(base64(jks), SECRET))) {
            assertThat(served(store)).containsExactly("ec", "issuing");
        }
    }

    @Test
    void pemThatIsCutAnywhereButBetweenBlocksIsAnError() {
        String bundle = pem(ROOT, OTHER);
        int first = pem(ROOT).length();

        for (int length = 0; length < bundle.length() - 1; length++) {
            Path file = file("cut", bundle.substring(0, length));
            if (length == first - 1 || length == first) {
                assertThat(anchors(file)).containsExactly("root");
            } else {
                assertRefused(() -> anchors(file)).contains(length == 0 ? "is empty" : "cut short");
            }
        }
    }

    @Test
    void aDamagedBlockIsNeverPassedOver() {
        String other = pem(OTHER);
        for (String damaged : List.of(
                other.substring(40),
                "#OLD_CA=" + other.replace("\n", "\\n") + "\n",
                other.replace("-----END CERTIFICATE-----\n", ""),
                other.replace("-----", "—–"),
                other.replace("-----", "----"),
                other.replace("END CERTIFICATE", "END PRIVATE KEY"),
                other.replaceFirst("\n.{64}\n", "\n"),
                other.replaceFirst("\n(.{64})\n.{64}", "\n$1"),
                other.replaceFirst("\nMI", "\nM*"))) {
            assertRefused(() -> anchors(file(damaged + pem(ROOT)))).containsAnyOf("damaged", "cut short");
        }
        assertRefused(() -> anchors(file("<<<<<<< HEAD\n" + other + "=======\n" + pem(ROOT) + ">>>>>>> main\n")))
                .contains("merge conflict");
    }

    @Test
    void whatIsSkippedIsWarnedOf() {
        String commented = pem(OTHER).replaceAll("(?m)^", "# ");

        assertThat(anchors(file(commented
                        + pem(ROOT)
                        + EC.keyPem()
                        + TestFiles.pem("DH PARAMETERS", new byte[9])
                        + TestFiles.pem("NOVELTY", new byte[9]))))
                .containsExactly("root");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("skipped", "commented out", "a private key", "Diffie-Hellman", "NOVELTY");
    }
}
