package dev.jsse.spring.boot.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpsRedirectTest {

    private static final TestCertificate SERVER = TestCertificate.ca("CA")
            .issue("cn.test")
            .names("shop.test", "*.shop.test", "127.0.0.1")
            .build();
    private static final Identities IDENTITIES = DefaultTlsContext.load(SettingsReader.context(
                    TestFiles.parameters(TestFiles.store(SERVER.chainPem() + SERVER.keyPem(), null), null),
                    Setting.JAVA))
            .reloader()
            .current()
            .identities();

    private final HttpsRedirect redirect = new HttpsRedirect(() -> IDENTITIES, () -> 8443);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a?b=c                  | shop.test             | https://shop.test:8443/a?b=c
            /                       | SHOP.test.:8080       | https://shop.test.:8443/
            /                       | eu.shop.test          | https://eu.shop.test:8443/
            /                       | 127.0.0.1:80          | https://127.0.0.1:8443/
            //other.test/           | shop.test             | https://shop.test:8443//other.test/
            /%0d%0aX:y              | shop.test             | https://shop.test:8443/%0d%0aX:y
            /Ã©                     | shop.test             | https://shop.test:8443/%C3%A9
            http://shop.test?q      | other.test            | https://shop.test:8443/?q
            http://other.test/      | shop.test             | passed
            /                       | other.test            | passed
            /                       | cn.test               | passed
            /                       | a.b.shop.test         | passed
            /                       | shop.test.other.test  | passed
            /                       | [::1]                 | passed
            /                       | other.test/.shop.test | 400
            /                       | shop.test@other.test  | 400
            /                       | *.shop.test           | 400
            @other.test             | shop.test             | 400
            .other.test             | shop.test             | 400
            """)
    void itRedirectsOnlyToACertifiedHost(String target, String host, String expected) {
        assertThat(outcome("GET " + target + " HTTP/1.1\r\nhost: " + host + "\r\n"))
                .isEqualTo(expected);
    }

    @Test
    void aRequestNeedsExactlyOneHost() {
        assertThat(outcome("GET / HTTP/1.0\r\n")).isEqualTo("400");
        assertThat(outcome("GET / HTTP/1.1\r\nHost: shop.test\r\nHost: other.test\r\n"))
                .isEqualTo("400");
    }

    @Test
    void noChangeToARequestAddsAHeaderOrLeadsElsewhere() {
        List<String> pieces = List.of(
                "\r",
                "\n",
                "\r\n",
                "\0",
                "\t",
                " ",
                "\u0085",
                "ÿ",
                "@",
                "\\",
                "/",
                "#",
                "?",
                ":",
                ".",
                "[",
                "X: y",
                "other.test");
        Random random = new Random(1);
        int redirected = 0;
        for (int i = 0; i < 10_000; i++) {
            StringBuilder head = new StringBuilder("GET /a?b HTTP/1.1\r\nHost: eu.shop.test:80\r\n");
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                head.insert(random.nextInt(head.length()), pieces.get(random.nextInt(pieces.size())));
            }
            String outcome = outcome(head.toString());
            assertThat(outcome).matches("400|passed|https://([\\w-]+\\.)?shop\\.test\\.?:8443/[!-~]*");
            redirected += outcome.startsWith("https") ? 1 : 0;
        }
        assertThat(redirected).isGreaterThan(100);
    }

    /** All that stands between the name of the Location header and the fixed headers, or else the status. */
    private String outcome(String head) {
        return redirect.answer(head)
                .map(answer -> answer.startsWith("HTTP/1.1 308")
                        ? answer.substring(answer.indexOf("Location: ") + 10, answer.lastIndexOf("\r\nContent-Type"))
                        : answer.substring(9, 12))
                .orElse("passed");
    }
}
