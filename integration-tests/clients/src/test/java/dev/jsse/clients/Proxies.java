package dev.jsse.clients;

import dev.jsse.kit.Loopback;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A proxy for HTTP's CONNECT and for SOCKS 5. It leads only to ports on loopback. */
final class Proxies extends Loopback {

    private static final int SOCKS_5 = 5;

    /** The ports that it was asked for. */
    final List<Integer> tunnels = new CopyOnWriteArrayList<>();

    Proxies() {
        serve(client -> {
            int port = client.getInputStream().read() == SOCKS_5 ? socks(client) : http(client);
            tunnels.add(port);
            try (Socket server = connect(port)) {
                join(client, server);
            }
        });
    }

    InetSocketAddress address() {
        return new InetSocketAddress("127.0.0.1", port());
    }

    private static int http(Socket client) throws IOException {
        String line = readLine(client);
        int port = Integer.parseInt(line.replaceFirst(".*:(\\d+) .*", "$1"));
        while (!line.isEmpty()) {
            line = readLine(client);
        }
        writeLine(client, "HTTP/1.1 200 OK\r\n");
        return port;
    }

    private static int socks(Socket client) throws IOException {
        DataInputStream in = new DataInputStream(client.getInputStream());
        in.skipNBytes(in.read());
        client.getOutputStream().write(new byte[] {SOCKS_5, 0});
        in.skipNBytes(3);
        in.skipNBytes(
                switch (in.read()) {
                    case 1 -> 4;
                    case 3 -> in.read();
                    default -> 16;
                });
        int port = in.readUnsignedShort();
        client.getOutputStream().write(new byte[] {SOCKS_5, 0, 0, 1, 127, 0, 0, 1, 0, 0});
        return port;
    }
}
