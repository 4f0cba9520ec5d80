package dev.jsse.spring.boot.internal.components.ldap;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * A socket that has done StartTLS by the time that it is connected, so JNDI can send nothing in plain text. Spring
 * LDAP's own StartTLS is a part of authentication, which anonymous reads and referrals go without.
 */
final class StartTlsSocket extends Socket {

    /** Message 1: an extended request with no value, named 1.3.6.1.4.1.1466.20037 (RFC 4511, 4.14). */
    private static final byte[] START_TLS =
            ("\060\035\002\001\001\167\030\200\026" + "1.3.6.1.4.1.1466.20037").getBytes(StandardCharsets.ISO_8859_1);

    private final SSLSocketFactory layers;
    private final Socket plain = new Socket();
    private volatile @Nullable SSLSocket secured;

    StartTlsSocket(SSLSocketFactory layers) {
        this.layers = layers;
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        InetSocketAddress server = (InetSocketAddress) endpoint;
        try {
            plain.connect(server, timeout);
            plain.setSoTimeout(timeout);
            askForTls(server);
            SSLSocket socket = (SSLSocket) layers.createSocket(plain, server.getHostString(), server.getPort(), true);
            socket.startHandshake();
            plain.setSoTimeout(0);
            secured = socket;
        } catch (IOException | RuntimeException e) {
            plain.close();
            throw e;
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return secured().getInputStream();
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return secured().getOutputStream();
    }

    @Override
    public synchronized void close() throws IOException {
        super.close();
        Objects.requireNonNullElse(secured, plain).close();
    }

    private SSLSocket secured() throws SocketException {
        SSLSocket socket = secured;
        if (socket == null) {
            throw new SocketException("Socket is not connected");
        }
        return socket;
    }

    /** Reads the whole answer and not a byte more, so nothing that came in plain text is left for JNDI. */
    private void askForTls(InetSocketAddress server) throws IOException {
        plain.getOutputStream().write(START_TLS);
        DataInputStream message = element(new DataInputStream(plain.getInputStream()), 0x30);
        element(message, 0x02);
        int result = element(element(message, 0x78), 0x0a).readUnsignedByte();
        if (result != 0) {
            throw new SSLException("The LDAP server " + server.getHostString() + ":" + server.getPort()
                    + " declined StartTLS with result code " + result
                    + ". Turn TLS on there, or use its ldaps:// address.");
        }
    }

    /** The content of the next BER element, which must have this tag. */
    private static DataInputStream element(DataInputStream in, int tag) throws IOException {
        boolean expected = in.readUnsignedByte() == tag;
        long length = expected ? in.readUnsignedByte() : 0;
        if (length > 0x80 && length <= 0x84) {
            long bytes = length - 0x80;
            for (length = 0; bytes > 0; bytes--) {
                length = length << 8 | in.readUnsignedByte();
            }
        } else if (length >= 0x80) {
            expected = false;
        }
        if (!expected || length > 0xffff) {
            throw new SSLException("The server's answer to StartTLS is not LDAP. If it begins with TLS, use ldaps://.");
        }
        byte[] content = new byte[(int) length];
        in.readFully(content);
        return new DataInputStream(new ByteArrayInputStream(content));
    }
}
