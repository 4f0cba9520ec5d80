package dev.jsse.spring.boot.undertow;

import java.net.InetSocketAddress;

/** The HTTPS listener that {@code ssl.component.undertow.port} asks for. It starts and stops with the application. */
public interface UndertowListener {

    /**
     * Where it listens, with the real port if 0 was asked for.
     *
     * @throws IllegalStateException if it isn't running
     */
    InetSocketAddress address();
}
