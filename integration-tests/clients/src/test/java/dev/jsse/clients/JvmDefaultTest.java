package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.net.Socket;
import java.security.Security;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** When the JVM's defaults change, and when they come back. */
@ExtendWith(OutputCaptureExtension.class)
class JvmDefaultTest extends ClientTest {

    @Test
    void theDefaultsComeBackInWhateverOrderApplicationsClose() throws Exception {
        SSLContext context = SSLContext.getDefault();
        SSLSocketFactory https = HttpsURLConnection.getDefaultSSLSocketFactory();
        App first = start("jvm-default");
        identity(BOB);
        App second = start("jvm-default");
        first.close();
        assertThat(visit(viaDefault(), front(WireProtocols.ECHO, SERVER)).client())
                .isEqualTo("bob");
        second.close();
        assertThat(SSLContext.getDefault()).isSameAs(context);
        assertThat(HttpsURLConnection.getDefaultSSLSocketFactory()).isSameAs(https);
    }

    @Test
    void aBeanThatTakesTheDefaultAsItIsMadeGetsOurs() throws Exception {
        App app = start("jvm-default", App.NO_PARTS, own -> own.registerBean(Row.Caller.class, this::viaDefault));
        assertThat(visit(app.getBean(Row.Caller.class), front(WireProtocols.ECHO, SERVER))
                        .client())
                .isEqualTo("alice");
    }

    @Test
    void aServerOnTheDefaultKeepsClientAuthentication() throws Exception {
        identity(SERVER);
        config("server-parameters.client-authentication", "require");
        start("jvm-default");
        SSLSocketFactory sockets = SSLContext.getDefault().getSocketFactory();
        Loopback server = closing(new Loopback().serve(plain -> {
            Socket peer = sockets.createSocket(plain, null, true);
            Loopback.writeLine(peer, Loopback.readLine(peer));
        }));
        SocketRows.echo(PlainJsse.context(ALICE, CA).getSocketFactory()).call(at(server.port()));
        assertThatThrownBy(() -> SocketRows.echo(PlainJsse.context(null, CA).getSocketFactory())
                        .call(at(server.port())))
                .isInstanceOf(IOException.class);
        assertThat(SSLContext.getDefault().createSSLEngine("peer", 1).getNeedClientAuth())
                .isTrue();
    }

    @Test
    void aBeanThatSetsAnotherDefaultStopsStartUp() {
        SSLContext rival = PlainJsse.context(BOB, FOREIGN_CA);
        assertStops(() -> startWith(() -> SSLContext.setDefault(rival)), "jvm-default", "SSLContext.setDefault");
        assertStops(
                () -> startWith(() -> HttpsURLConnection.setDefaultSSLSocketFactory(rival.getSocketFactory())),
                "jvm-default",
                "setDefaultSSLSocketFactory");
    }

    @Test
    void anEarlierDefaultStopsStartUp(CapturedOutput log) throws Exception {
        start("jvm-default").close();
        assertThat(log).doesNotContain("replaces");

        SSLContext before = SSLContext.getDefault();
        closing(() -> SSLContext.setDefault(before));
        SSLContext.setDefault(PlainJsse.context(BOB, FOREIGN_CA));
        assertStops(() -> start("jvm-default"), "jvm-default", "An earlier call of SSLContext.setDefault");
    }

    @Test
    void aSecurityPropertyThatPassesTheDefaultByStopsStartUp() {
        String key = "ssl.ServerSocketFactory.provider";
        closing(() -> Security.setProperty(key, ""));
        Security.setProperty(key, "example.Factory");
        assertStops(() -> start("jvm-default"), "jvm-default", key);
    }

    private void startWith(InitializingBean bean) {
        start("jvm-default", App.NO_PARTS, app -> app.registerBean(InitializingBean.class, () -> bean));
    }

    private Row.Caller viaDefault() {
        return SocketRows.echo((SSLSocketFactory) SSLSocketFactory.getDefault());
    }
}
