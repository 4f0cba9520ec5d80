package dev.jsse.spring.boot.internal.components.embedded;

import java.util.Optional;
import org.springframework.boot.web.server.WebServer;

/**
 * What a server's component does while Boot builds that server: it acts before and after the application's customizers,
 * and tells what each of them did to TLS.
 *
 * @param <T> what the server's customizers are given
 */
public interface ServerHook<T> {

    /** Runs when Boot has set up HTTPS, before any customizer. It adds the settings that nothing may change later. */
    void first(T server, SettingsSnapshot settings);

    /** What a customizer has done to TLS that those settings don't show, as in "noSSL". */
    default Optional<String> change(T server) {
        return Optional.empty();
    }

    /** Runs after every customizer. */
    default T last(T server) {
        return server;
    }

    /** As {@link #change}, when all beans are made and the port is about to open. */
    default Optional<String> changeBeforeStart(T server) {
        return Optional.empty();
    }

    /** Runs once the port is open. */
    default void onListening(WebServer server) {}
}
