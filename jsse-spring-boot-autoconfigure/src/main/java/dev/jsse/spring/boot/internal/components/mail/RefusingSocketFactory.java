package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.TlsConfigurationException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.SocketFactory;

/** Fails each connection of a protocol whose properties conflict with the context, and says which property does. */
final class RefusingSocketFactory extends SocketFactory {

    private final TlsConfigurationException conflict;

    RefusingSocketFactory(TlsConfigurationException conflict) {
        this.conflict = conflict;
    }

    TlsConfigurationException conflict() {
        return conflict;
    }

    @Override
    public Socket createSocket() {
        throw conflict;
    }

    @Override
    public Socket createSocket(String host, int port) {
        throw conflict;
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localAddress, int localPort) {
        throw conflict;
    }

    @Override
    public Socket createSocket(InetAddress address, int port) {
        throw conflict;
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress localAddress, int localPort) {
        throw conflict;
    }
}
