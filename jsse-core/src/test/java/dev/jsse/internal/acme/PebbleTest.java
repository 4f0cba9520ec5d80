package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.ExternalAccountParameters;
import dev.jsse.TlsContext;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.Pebble;
import java.io.IOException;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Plain Java against a CA that checks everything. */
@Tag("debian")
class PebbleTest extends WithMockCa {

    @Test
    void oneReplicaOrdersAnotherAnswersAndBothServeTheSame() throws Exception {
        acme.setDomains(List.of(SHOP, "www.shop.test"));
        try (Pebble pebble = pebble(false)) {
            TlsContext ordering = parameters.open();
            opened.add(ordering);
            until(() -> Files.exists(new AcmeStorage(settings()).stateFile()));
            TlsContext answering = parameters.open();
            opened.add(answering);
            try (SocketServer server = new SocketServer(answering, pebble.tlsPort)) {
                assertThat(server.port()).isEqualTo(pebble.tlsPort);
                assertThat(first(answering, pebble)).isEqualTo(first(ordering, pebble));
            }
            assertThat(pebble.issued()).isOne();
        }
    }

    @Test
    void externalAccountBindingIsRequiredCheckedAndNeverLogged() throws Exception {
        try (Pebble pebble = pebble(true)) {
            acme.setChallenge("http-01");
            acme.setHttpPort(pebble.httpPort);
            assertThat(runOnce().error()).contains("acme.externalAccount");

            ExternalAccountParameters account = new ExternalAccountParameters();
            acme.setExternalAccount(account);
            account.setKeyId(Pebble.KEY_ID);
            String wrong = Pebble.MAC_KEY.replace('c', 'd');
            account.setMacKey(wrong);
            assertThat(runOnce().error())
                    .contains("The CA says", "acme.externalAccount")
                    .doesNotContain(wrong);
            assertThat(Files.readString(new AcmeStorage(settings()).stateFile()))
                    .doesNotContain(wrong);

            account.setMacKey(Pebble.MAC_KEY);
            assertThat(first(start(), pebble)).isNotNull();
        }
    }

    @Test
    void aClosedPortAndBrokenDnsAreToldApart() throws Exception {
        try (Pebble pebble = pebble(false)) {
            assertThat(runOnce().error()).contains("The CA says of shop.test", "firewall", "Port 443");
            pebble.breakDns("lost.test");
            acme.setDomains(List.of("lost.test"));
            assertThat(runOnce().error()).contains("The CA says of lost.test", "DNS record");
        }
    }

    @Test
    void anIpAddressIsValidatedByBothChallenges() throws Exception {
        try (Pebble pebble = pebble(false)) {
            acme.setDomains(List.of("127.0.0.1", SHOP));
            TlsContext answering = load();
            try (SocketServer server = new SocketServer(answering, pebble.tlsPort)) {
                assertThat(server.port()).isEqualTo(pebble.tlsPort);
                assertThat(runOnce().error()).isNull();
            }
            X509Certificate byAlpn = served(load(), "127.0.0.1", pebble.root());
            assertThat(byAlpn.getSubjectAlternativeNames())
                    .containsExactlyInAnyOrder(List.of(7, "127.0.0.1"), List.of(2, SHOP));

            acme.setDomains(List.of("127.0.0.1"));
            acme.setStorage(folder.resolve("other").toString());
            acme.setChallenge("http-01");
            acme.setHttpPort(pebble.httpPort);
            AcmeManager manager = start().acme();
            until(() -> manager.missing().isEmpty() || manager.status().failures() > 0);
            assertThat(manager.status().error()).isNull();
            assertThat(served(load(), "127.0.0.1", pebble.root()).getSubjectAlternativeNames())
                    .containsExactly(List.of(7, "127.0.0.1"));
        }
    }

    private Pebble pebble(boolean externalAccount) throws IOException {
        return use(new Pebble(folder.resolve("pebble"), ofDays(6), externalAccount));
    }

    private static X509Certificate first(TlsContext context, Pebble pebble) throws IOException {
        AcmeManager acme = ((DefaultTlsContext) context).acme();
        until(() -> acme.missing().isEmpty() || acme.status().failures() > 0);
        assertThat(acme.missing()).as(acme.status().error()).isEmpty();
        return served(context, SHOP, pebble.root());
    }
}
