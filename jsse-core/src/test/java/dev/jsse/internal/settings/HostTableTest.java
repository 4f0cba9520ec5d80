package dev.jsse.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostTableTest {

    private static final Setting HOSTS = Setting.property("ssl.config.hosts");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.example *.example:443 *      | A.Example.            | a.example
            a.example a.example:443        | a.example             | a.example:443
            a.example a.example:8443       | a.example             | a.example
            *.b.example *.example:443      | x.y.b.example         | *.b.example
            *.example *.example:443 *:443  | a.example             | *.example:443
            *.example                      | example               |
            *.example                      | notexample            |
            *.example a.example            | a.example.org         |
            * *:443 *:80                   | anything              | *:443
            bücher.example                 | xn--bcher-kva.example | bücher.example
            my_service                     | MY_SERVICE            | my_service
            10.0.0.0/8:443 10.1.0.0/16     | 10.1.2.3              | 10.1.0.0/16
            10.1.2.0/24:443 10.1.2.3       | 10.1.2.3              | 10.1.2.3
            0.0.0.0/0 *:443                | 11.0.0.1              | 0.0.0.0/0
            10.0.0.0/8                     | 11.0.0.0              |
            10.0.0.0/8                     | 10.0.0.1.example      |
            10.0.0.0/8                     | ::ffff:10.0.0.1       | 10.0.0.0/8
            127.0.0.0/8                    | localhost             |
            0.0.0.0/0                      | ::1                   |
            ::1 [::1]:443                  | [0:0:0:0:0:0:0:1]     | [::1]:443
            fd00::/8:443 ::/0              | FD12::1               | fd00::/8:443
            fe80::/10                      | [fe80::1%eth0]        | fe80::/10
            """)
    void theEntryThatFitsBestIsFound(String entries, String host, String expected) {
        assertThat(table(entries.split(" ")).find(host, 443)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://a.example",
                "a.example/path",
                "a.example/8",
                "a.*.example",
                "*example",
                "*.",
                ".example",
                "a..example",
                "a b",
                "a.example:",
                "a.example:0",
                "a.example:65536",
                "10.0.0",
                "10.0.0.256",
                "010.0.0.1",
                "10.0.0.0/33",
                "10.1.0.0/8",
                "10.*",
                "::1/129",
                ":::",
                "[a.example]",
                "[10.0.0.1]",
                ":443"
            })
    void aMalformedEntryIsRefusedByName(String entry) {
        assertThatThrownBy(() -> table(entry))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageStartingWith("ssl.config.hosts: '" + entry + "'");
    }

    @Test
    void aPasswordInAnEntryIsNotShown() {
        assertThatThrownBy(() -> table("https://user:secret@a.example"))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageNotContaining("secret");
    }

    @Test
    void aBlockHoldsExactlyTheAddressesWithItsPrefix() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            int length = random.nextInt(33);
            int mask = (int) (-1L << (32 - length));
            int first = random.nextInt() & mask;
            int address = first ^ (1 << random.nextInt(32));
            assertThat(table(dotted(first) + "/" + length).find(dotted(address), 1) != null)
                    .as("%s in %s/%d", dotted(address), dotted(first), length)
                    .isEqualTo((address & mask) == first);
        }
    }

    @Test
    void anyTextIsAnEntryOrAConfigurationErrorAndAnyHostCanBeAskedFor() {
        Random random = new Random(2);
        String[] parts = {"a", "1", "0", ".", ":", "::", "*", "/", "[", "]", "%", "-", "ü", "\n", "255"};
        HostTable<String> table = table("*", "10.0.0.0/8", "::/0", "*.a");
        for (int i = 0; i < 5000; i++) {
            String text = String.join(
                    "",
                    Stream.generate(() -> parts[random.nextInt(parts.length)])
                            .limit(1 + random.nextInt(8))
                            .toList());
            assertThat(table.find(text, 1)).as(text).isNotNull();
            try {
                table(text);
            } catch (TlsConfigurationException e) {
                assertThat(e.getMessage()).doesNotContain("\n");
            }
        }
    }

    private static String dotted(int address) {
        return (address >>> 24) + "." + (address >> 16 & 255) + "." + (address >> 8 & 255) + "." + (address & 255);
    }

    private static HostTable<String> table(String... entries) {
        HostTable<String> table = new HostTable<>();
        Stream.of(entries).forEach(entry -> table.put(HostPattern.parse(HOSTS, entry), entry));
        return table;
    }
}
