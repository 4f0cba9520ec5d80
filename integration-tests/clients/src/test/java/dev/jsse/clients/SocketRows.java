package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.ftp.FtpsClients;
import java.io.EOFException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.apache.commons.net.ftp.FTPSClient;
import org.apache.mina.core.service.IoHandlerAdapter;
import org.apache.mina.core.service.IoService;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.codec.ProtocolCodecFilter;
import org.apache.mina.filter.codec.textline.TextLineCodecFactory;
import org.apache.mina.filter.ssl.SslFilter;
import org.apache.mina.transport.socket.nio.NioSocketConnector;
import org.kitteh.irc.client.library.Client;

/** FTPS's control channel, IRC, MINA and bare sockets. */
final class SocketRows {

    private SocketRows() {}

    static Stream<Row> all() {
        return Stream.of(
                new Row("ftp", "explicit", WireProtocols.FTP_AUTH, app -> ftp(app, false)),
                new Row("ftp", "implicit", WireProtocols.FTPS, app -> ftp(app, true)),
                new Row("irc", "Kitteh", WireProtocols.IRCS, app -> kitteh(app, builder -> {})),
                new Row("irc", "socket factory", WireProtocols.ECHO, SocketRows::socket),
                new Row("mina", "connector", WireProtocols.ECHO, SocketRows::mina),
                new Row("jvm-default", "SSLSocketFactory", WireProtocols.ECHO, SocketRows::socket));
    }

    static Row.Caller kitteh(App app, Consumer<Client.Builder> own) {
        return server -> {
            Client.Builder builder = app.bean(Client.Builder.class, Client::builder);
            own.accept(builder);
            try (IrcUser user = new IrcUser(builder, "bot", server)) {
                user.awaitWelcome();
            }
        };
    }

    static Row.Caller mina(App app) {
        return mina(
                app, app.bean("minaClientSslFilter", SslFilter.class, () -> new SslFilter(SSLContext.getDefault())));
    }

    static Row.Caller mina(App app, SslFilter tls) {
        Map<IoSession, Object> replies = new ConcurrentHashMap<>();
        NioSocketConnector connector = new NioSocketConnector(1);
        app.closing(connector::dispose);
        speakLines(connector, tls);
        connector.setHandler(new IoHandlerAdapter() {
            @Override
            public void messageReceived(IoSession session, Object line) {
                replies.put(session, line);
                session.closeNow();
            }

            @Override
            public void exceptionCaught(IoSession session, Throwable cause) {
                session.closeNow();
            }
        });
        return server -> {
            IoSession session = connector
                    .connect(new InetSocketAddress(server.getHost(), server.getPort()))
                    .await()
                    .getSession();
            session.write(WebBackend.HELLO);
            assertThat(session.getCloseFuture().await(Row.PATIENCE.toMillis())).isTrue();
            if (!WebBackend.HELLO.equals(replies.remove(session))) {
                throw new EOFException("The session ended with no reply");
            }
        };
    }

    static void speakLines(IoService service, SslFilter tls) {
        service.getFilterChain().addLast("tls", tls);
        service.getFilterChain().addLast("lines", new ProtocolCodecFilter(new TextLineCodecFactory()));
    }

    static Row.Caller echo(SSLSocketFactory sockets) {
        return server -> {
            try (Socket socket = sockets.createSocket(server.getHost(), server.getPort())) {
                socket.setSoTimeout((int) Row.PATIENCE.toMillis());
                Loopback.writeLine(socket, WebBackend.HELLO);
                assertThat(Loopback.readLine(socket)).isEqualTo(WebBackend.HELLO);
            }
        };
    }

    private static Row.Caller socket(App app) {
        return echo(app.bean(SSLSocketFactory.class, () -> (SSLSocketFactory) SSLSocketFactory.getDefault()));
    }

    private static Row.Caller ftp(App app, boolean implicit) throws Exception {
        FtpsClients clients = app.bean(FtpsClients.class, () -> null);
        FTPSClient client = clients == null
                ? new FTPSClient(implicit, SSLContext.getDefault())
                : implicit ? clients.implicit() : clients.explicit();
        return server -> {
            try {
                client.connect(server.getHost(), server.getPort());
                assertThat(client.login(Backends.USER, Backends.PASSWORD)).isTrue();
                client.logout();
            } finally {
                client.disconnect();
            }
        };
    }
}
