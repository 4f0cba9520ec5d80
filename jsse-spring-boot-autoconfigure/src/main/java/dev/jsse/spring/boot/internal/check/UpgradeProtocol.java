package dev.jsse.spring.boot.internal.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jsse.internal.Text;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * What a client says in plain text before the TLS handshake. Nothing is buffered, so the handshake gets every later
 * byte.
 */
enum UpgradeProtocol {
    /** TLS from the first byte, through the proxy for HTTPS. */
    HTTPS,

    /** TLS from the first byte, for the clients that ignore that proxy. */
    TLS,

    POSTGRESQL {
        @Override
        void upgrade(Socket server) throws IOException {
            int sslRequest = 80877103;
            server.getOutputStream()
                    .write(ByteBuffer.allocate(8).putInt(8).putInt(sslRequest).array());
            int answer = new DataInputStream(server.getInputStream()).readUnsignedByte();
            if (answer != 'S') {
                throw answer == 'N' ? new TlsNotOffered() : unexpected("PostgreSQL");
            }
        }
    },

    /** MariaDB speaks it too. */
    MYSQL {
        private static final int VERSION = 10;
        private static final int ERROR = 0xff;
        private static final int CLIENT_PROTOCOL_41 = 0x200;
        private static final int CLIENT_SSL = 0x800;
        private static final int CLIENT_SECURE_CONNECTION = 0x8000;
        private static final int UTF8MB4 = 45;

        @Override
        void upgrade(Socket server) throws IOException {
            DataInputStream in = new DataInputStream(server.getInputStream());
            // The fourth byte is the packet's number, which is 0 for a greeting.
            int length = Integer.reverseBytes(in.readInt());
            if (length < 3 || length > MAX_LENGTH) {
                throw unexpected("MySQL");
            }
            String greeting = new String(in.readNBytes(length), ISO_8859_1);
            if (greeting.length() < length) {
                throw new EOFException();
            } else if (greeting.charAt(0) == ERROR) {
                throw refused(greeting.substring(3));
            }
            // After the server's name come its zero, the connection's id, 8 bytes of a nonce and a filler.
            int flags = greeting.indexOf(0) + 14;
            if (greeting.charAt(0) != VERSION || greeting.indexOf(0) < 0 || flags + 2 > length) {
                throw unexpected("MySQL");
            } else if (((greeting.charAt(flags + 1) << 8) & CLIENT_SSL) == 0) {
                throw new TlsNotOffered();
            }
            ByteBuffer request = ByteBuffer.allocate(36).order(ByteOrder.LITTLE_ENDIAN);
            request.putInt(32 | (1 << 24)) // The length, and the packet's number.
                    .putInt(CLIENT_PROTOCOL_41 | CLIENT_SSL | CLIENT_SECURE_CONNECTION)
                    .putInt(MAX_LENGTH)
                    .put((byte) UTF8MB4);
            server.getOutputStream().write(request.array());
        }
    },

    SMTP {
        @Override
        void upgrade(Socket server) throws IOException {
            reply(server, "220");
            InetAddress local = server.getLocalAddress();
            send(
                    server,
                    "EHLO [" + (local instanceof Inet6Address ? "IPv6:" : "")
                            + local.getHostAddress().replaceFirst("%.*", "") + "]");
            if (reply(server, "250").stream().noneMatch("STARTTLS"::equalsIgnoreCase)) {
                throw new TlsNotOffered();
            }
            send(server, "STARTTLS");
            reply(server, "220");
        }

        private void send(Socket server, String command) throws IOException {
            server.getOutputStream().write((command + "\r\n").getBytes(ISO_8859_1));
        }

        /** The text of each line of a reply that has the expected code. */
        private List<String> reply(Socket server, String code) throws IOException {
            DataInputStream in = new DataInputStream(server.getInputStream());
            List<String> texts = new ArrayList<>();
            StringBuilder pending = new StringBuilder();
            for (int read = 0; read < MAX_LENGTH; read++) {
                char next = (char) in.readUnsignedByte();
                if (next != '\n') {
                    pending.append(next);
                    continue;
                }
                String line = pending.toString().strip();
                pending.setLength(0);
                if (!line.startsWith(code)) {
                    throw line.matches("[45]\\d\\d.*") ? refused(line) : unexpected("SMTP");
                }
                texts.add(line.substring(Math.min(4, line.length())));
                if (!line.startsWith(code + "-")) {
                    return texts;
                }
            }
            throw unexpected("SMTP");
        }
    };

    /** The server speaks the protocol, but only in plain text. */
    static final class TlsNotOffered extends ProtocolException {
        private static final long serialVersionUID = 1L;
    }

    private static final int MAX_LENGTH = 16 * 1024;

    /** Returns once the server waits for a TLS handshake. A {@link ProtocolException} says why it never will. */
    void upgrade(Socket server) throws IOException {}

    private static ProtocolException unexpected(String protocol) {
        return new ProtocolException("The server's answer is not " + protocol + ".");
    }

    private static ProtocolException refused(String words) {
        return new ProtocolException("The server refused the connection before TLS: " + Text.printable(words));
    }
}
