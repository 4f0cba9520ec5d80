package dev.jsse.clients;

import dev.jsse.kit.Loopback;
import dev.jsse.kit.WireProtocol;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;

/** The protocols of this module. */
enum WireProtocols implements WireProtocol {
    HTTPS(WebBackend::port),
    SMTPS(() -> Backends.MAIL.getSmtp().getPort()),
    IMAPS(() -> Backends.MAIL.getImap().getPort()),
    POP3S(() -> Backends.MAIL.getPop3().getPort()),
    FTPS(() -> Backends.FTP_PORT),
    IRCS(() -> Backends.IRC.port()),
    ECHO(() -> Backends.ECHO.port()),
    SILENT(() -> Backends.SILENT.port()),
    SMTP(SMTPS, "220 ready", "250-localhost\r\n250 STARTTLS", "STARTTLS", "220 begin"),
    IMAP(IMAPS, "* OK ready", "* CAPABILITY IMAP4rev1 STARTTLS\r\nTAG OK", "STARTTLS", "TAG OK begin"),
    POP3(POP3S, "+OK ready", "+OK\r\nSTLS\r\n.", "STLS", "+OK begin"),
    FTP_AUTH(FTPS, "220 ready", "530 TLS first", "AUTH TLS", "234 begin");

    private final Supplier<Integer> backend;
    private final Loopback.Talk upgrade;

    WireProtocols(Supplier<Integer> backend) {
        this.backend = backend;
        this.upgrade = null;
    }

    WireProtocols(WireProtocols inside, String greeting, String offer, String command, String consent) {
        this.backend = inside.backend;
        this.upgrade = client -> {
            Loopback.writeLine(client, greeting);
            String line;
            do {
                line = Loopback.readLine(client);
                Loopback.writeLine(
                        client, (line.endsWith(command) ? consent : offer).replace("TAG", line.split(" ")[0]));
            } while (!line.endsWith(command));
        };
    }

    @Override
    public int backendPort() {
        return backend.get();
    }

    @Override
    public Optional<URI> plainAddress() {
        return this == HTTPS ? Optional.of(URI.create("http://localhost:" + backendPort())) : Optional.empty();
    }

    @Override
    public void awaitTls(Socket client) throws IOException {
        if (upgrade != null) {
            upgrade.with(client);
        }
    }

    @Override
    public Socket openBackend() throws IOException {
        Socket server = Loopback.connect(backendPort());
        if (upgrade != null) {
            // The client has had its greeting.
            Loopback.readLine(server);
        }
        return server;
    }
}
