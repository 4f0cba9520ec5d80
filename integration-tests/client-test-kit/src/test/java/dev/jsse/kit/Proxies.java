package dev.jsse.kit;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A proxy for HTTP, with CONNECT, and for SOCKS 5. It leads only to ports on loopback. */
public final class Proxies extends Loopback {

    private static final int SOCKS_5 = 5;

    /** The ports that it was asked for. */
    public final List<Integer> tunnels = new CopyOnWriteArrayList<>();

    public Proxies() {
        serve(client -> {
            int first = client.getInputStream().read();
            if (first == SOCKS_5 || first == 'C') {
                int port = first == SOCKS_5 ? socks(client) : http(client);
                tunnels.add(port);
                try (Socket server = connect(port)) {
                    join(client, server);
                }
            } else {
                forward((char) first + readLine(client), client);
            }
        });
    }

    public InetSocketAddress address() {
        return new InetSocketAddress("127.0.0.1", port());
    }

    private static void forward(String requestLine, Socket client) throws IOException {
        try (Socket server = connect(URI.create(requestLine.split(" ")[1]).getPort())) {
            writeLine(server, requestLine);
            join(client, server);
        }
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
