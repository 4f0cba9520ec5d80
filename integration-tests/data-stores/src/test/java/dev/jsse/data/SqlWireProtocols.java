package dev.jsse.data;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;

/** What the databases say before TLS begins. */
final class SqlWireProtocols {

    static final WireProtocol POSTGRES = new WireProtocol() {
        @Override
        public int backendPort() {
            return Servers.POSTGRES.get();
        }

        @Override
        public void awaitTls(Socket client) throws IOException {
            client.getInputStream().readNBytes(8);
            client.getOutputStream().write('S');
        }
    };

    /** The server greets first and counts packets, so it must see the request for TLS too. */
    static final WireProtocol MYSQL = new WireProtocol() {
        private final ThreadLocal<Socket> greeted = new ThreadLocal<>();

        @Override
        public int backendPort() {
            return Servers.MARIADB.get();
        }

        @Override
        public void awaitTls(Socket client) throws IOException {
            Socket server = Loopback.connect(backendPort());
            greeted.set(server);
            client.getOutputStream().write(packet(server.getInputStream()));
            server.getOutputStream().write(packet(client.getInputStream()));
        }

        @Override
        public Socket openBackend() throws IOException {
            return PlainJsse.context(ClientTest.BOB, ClientTest.CA)
                    .getSocketFactory()
                    .createSocket(greeted.get(), "localhost", backendPort(), true);
        }
    };

    private SqlWireProtocols() {}

    /** The real PostgreSQL, behind a front that declines TLS. */
    static Loopback postgresWithoutTls() {
        int port = POSTGRES.backendPort();
        return new Loopback().serve(client -> {
            client.getInputStream().readNBytes(8);
            client.getOutputStream().write('N');
            try (Socket server = Loopback.connect(port)) {
                Loopback.join(client, server);
            }
        });
    }

    /** The real MariaDB, with the offer of TLS taken out of its greeting. */
    static Loopback mysqlWithoutTls() {
        int port = MYSQL.backendPort();
        return new Loopback().serve(client -> {
            try (Socket server = Loopback.connect(port)) {
                byte[] greeting = packet(server.getInputStream());
                int versionEnd = 5;
                while (greeting[versionEnd] != 0) {
                    versionEnd++;
                }
                greeting[versionEnd + 15] &= ~0x08;
                client.getOutputStream().write(greeting);
                Loopback.join(client, server);
            }
        });
    }

    private static byte[] packet(InputStream in) throws IOException {
        byte[] header = in.readNBytes(4);
        byte[] body = in.readNBytes((header[0] & 0xff) | (header[1] & 0xff) << 8);
        return ByteBuffer.allocate(4 + body.length).put(header).put(body).array();
    }
}
