package dev.jsse.clients;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.jsse.kit.Loopback;
import dev.jsse.testing.Unchecked;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ftpserver.ConnectionConfigFactory;
import org.apache.ftpserver.FtpServer;
import org.apache.ftpserver.FtpServerFactory;
import org.apache.ftpserver.listener.Listener;
import org.apache.ftpserver.listener.ListenerFactory;
import org.apache.ftpserver.usermanager.impl.BaseUser;
import org.apache.ftpserver.usermanager.impl.WritePermission;

/** Plain-text servers that all tests share, and that end with the JVM. */
final class Backends {

    static final String USER = "user";
    static final String PASSWORD = "secret";

    static final GreenMail MAIL = mail();
    static final int FTP_PORT = ftpPort();

    static final Loopback ECHO = new Loopback().serve(peer -> Loopback.writeLine(peer, Loopback.readLine(peer)));

    static final Loopback SILENT =
            new Loopback().serve(peer -> peer.getInputStream().transferTo(OutputStream.nullOutputStream()));

    /** Registers any client. The tests tagged debian meet a whole IRC server. */
    static final Loopback IRC = new Loopback().serve(peer -> {
        for (String line = ""; !line.startsWith("QUIT"); line = Loopback.readLine(peer)) {
            if (line.startsWith("USER")) {
                Loopback.writeLine(peer, ":test 001 bot :Welcome\r\n:test 004 bot test 1 i nt\r\n:test 422 bot :None");
            }
        }
    });

    private Backends() {}

    /** An Apache FtpServer with one user, who may write in the folder. */
    static FtpServer ftp(Listener listener, Path home) {
        return Unchecked.get(() -> {
            FtpServerFactory factory = new FtpServerFactory();
            factory.addListener("default", listener);
            ConnectionConfigFactory limits = new ConnectionConfigFactory();
            limits.setMaxLogins(0);
            factory.setConnectionConfig(limits.createConnectionConfig());
            BaseUser user = new BaseUser();
            user.setName(USER);
            user.setPassword(PASSWORD);
            user.setHomeDirectory(home.toString());
            user.setAuthorities(List.of(new WritePermission()));
            factory.getUserManager().save(user);
            FtpServer server = factory.createServer();
            server.start();
            return server;
        });
    }

    static ListenerFactory ftpListener() {
        ListenerFactory listener = new ListenerFactory();
        listener.setServerAddress(Loopback.ADDRESS.getHostAddress());
        listener.setPort(0);
        return listener;
    }

    private static int ftpPort() {
        Listener listener = ftpListener().createListener();
        ftp(listener, Path.of("target").toAbsolutePath());
        return listener.getPort();
    }

    private static GreenMail mail() {
        GreenMail mail = new GreenMail(Stream.of("smtp", "imap", "pop3")
                .map(protocol -> {
                    ServerSetup setup = new ServerSetup(0, Loopback.ADDRESS.getHostAddress(), protocol);
                    setup.setServerStartupTimeout(30_000);
                    return setup;
                })
                .toArray(ServerSetup[]::new));
        mail.start();
        mail.setUser(USER + "@localhost", USER, PASSWORD);
        return mail;
    }
}
