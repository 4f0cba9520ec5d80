package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeChallenge;
import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeDnsProvider;
import dev.jsse.testing.DrippingServer;
import dev.jsse.testing.MockCa;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Section;

/** Name servers that are slow, or whose names are not plain. */
class DnsAnswersTest extends WithMockCa implements AcmeDnsProvider {

    private final List<String> added = new CopyOnWriteArrayList<>();

    @Override
    public void addTxtRecord(String name, String value) {
        added.add(name);
    }

    @Override
    public void removeTxtRecord(String name, String value) {}

    @Test
    void aPlainCnameTargetReachesTheProvider() throws Exception {
        publishThroughCname("_Acme-1.delegated.test.");
        assertThat(added).containsExactly("_acme-1.delegated.test");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zones/other?a=b&c.test.", "a'b`c.test.", "a\\010b.test.", "*.test.", "."})
    void anyOtherCnameTargetDoesNot(String target) {
        assertThatThrownBy(() -> publishThroughCname(target))
                .isInstanceOf(OrderException.class)
                .hasMessageContaining("letters, digits, hyphens and underscores");
        assertThat(added).isEmpty();
    }

    @Test
    @Tag("slow")
    @Timeout(value = 40, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anAnswerThatComesByteByByteEndsTheAttempt() throws Exception {
        try (DrippingServer server = new DrippingServer()) {
            useResolver(URI.create(server.url()).getPort());
            OrderStatus status = runOnce();
            assertThat(status.reason()).isEqualTo(OrderFailureReason.DNS);
            assertThat(status.error()).contains("No whole answer came in 10 seconds");
        }
    }

    private void useResolver(int port) {
        acme.setChallenge(AcmeChallenge.DNS_01);
        acme.setDns(new AcmeDnsParameters());
        acme.getDns().setProvider(this);
        acme.getDns().setResolvers(List.of("127.0.0.1:" + port));
        String authorization = ca.authorization(SHOP, "pending", "").replace("http-01", "dns-01");
        ca.on("authorization", MockCa.answer(200, "application/json", authorization, null));
    }

    private void publishThroughCname(String target) throws Exception {
        CNAMERecord cname = new CNAMERecord(
                Name.fromString("_acme-challenge." + SHOP + "."), DClass.IN, 60, Name.fromString(target));
        try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            new Thread(new FutureTask<>(() -> answerUntilClosed(server, cname))).start();
            useResolver(server.getLocalPort());
            new Dns01Records(settings(), settings().dns()).publish(SHOP, "value");
        }
    }

    private static Void answerUntilClosed(ServerSocket server, CNAMERecord cname) throws IOException {
        while (true) {
            try (Socket client = server.accept()) {
                DataInputStream in = new DataInputStream(client.getInputStream());
                Message message = new Message(in.readNBytes(in.readUnsignedShort()));
                message.getHeader().setFlag(Flags.QR);
                message.getHeader().setFlag(Flags.AA);
                if (message.getQuestion().getName().equals(cname.getName())) {
                    message.addRecord(cname, Section.ANSWER);
                }
                byte[] answer = message.toWire();
                DataOutputStream out = new DataOutputStream(client.getOutputStream());
                out.writeShort(answer.length);
                out.write(answer);
            }
        }
    }
}
