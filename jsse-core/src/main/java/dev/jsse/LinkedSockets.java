package dev.jsse;

import java.io.IOException;
import java.net.Socket;
import javax.net.ssl.SSLSocket;

/**
 * Client connections to one server that must resume each other's sessions, as the channels of FTPS do. They have a
 * session cache to themselves, which neither another client of that server nor a rotation disturbs. Like a single
 * connection, they keep the material that they began with.
 */
public interface LinkedSockets {

    /**
     * Layers TLS over a connected socket. Each socket after the first resumes the session of those before it, whichever
     * port it is connected to, and reports the first one's.
     *
     * @param plain a connected socket, which is closed with the result
     * @param host the name that the server's certificate must have
     * @return a socket whose handshake has not begun
     * @throws IOException if TLS can't be layered over the socket
     */
    SSLSocket secure(Socket plain, String host) throws IOException;
}
