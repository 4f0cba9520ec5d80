package dev.jsse.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressesTest {

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 192.0.2.1",
        "2001:0DB8:0:0:0:0:0:1, 2001:db8::1",
        "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
        "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
        "10:0:0:a0:1:1:0:0, 10::a0:1:1:0:0",
        "0:0:0:0:0:0:0:1, ::1",
        "fd00:0::, fd00::"
    })
    void anAddressIsWrittenAsCasRequire(String written, String canonical) {
        assertThat(IpAddresses.canonical(written)).contains(canonical);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "shop.test", "1.2.3", "01.2.3.4", "1.2.3.256", "cafe:80", "::1%lo", "[::1]", ":::"})
    void otherTextIsNoAddress(String text) {
        assertThat(IpAddresses.canonical(text)).isEmpty();
        assertThat(IpAddresses.toReverseName(text)).isEqualTo(text);
    }

    @Test
    void everyAddressSurvivesItsSpellings() throws Exception {
        assertThat(IpAddresses.toReverseName("192.0.2.1")).isEqualTo("1.2.0.192.in-addr.arpa");
        assertThat(IpAddresses.toReverseName("fd00::1")).isEqualTo("1." + "0.".repeat(29) + "d.f.ip6.arpa");
        Random random = new Random(1);
        for (int i = 0; i < 500; i++) {
            byte[] bytes = new byte[i % 5 == 0 ? 4 : 16];
            for (int changes = random.nextInt(8); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            InetAddress address = InetAddress.getByAddress(bytes);
            String canonical = IpAddresses.canonical(address.getHostAddress()).orElseThrow();
            assertThat(InetAddress.getByName(canonical)).isEqualTo(address);
            assertThat(IpAddresses.fromReverseName(IpAddresses.toReverseName(canonical)))
                    .isEqualTo(canonical);
        }
    }
}
