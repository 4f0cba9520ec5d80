package dev.jsse.spring.boot.internal.components.embedded;

import java.util.List;
import java.util.Optional;

/**
 * What a server's component does while Boot builds that server: it acts before and after the application's customizers,
 * and tells what each of them did to TLS.
 *
 * @param <T> what the server's customizers are given
 */
public interface ServerHook<T> {

    /** The factory's property that holds those customizers, as each Boot version spells it after "get". */
    List<String> customizersProperty();

    /** Runs when Boot has set up HTTPS, before any customizer. */
    void first(T server);

    /** What has been done to TLS since then, as in "setNeedClientAuth". */
    Optional<String> change(T server);

    /** Runs after every customizer. */
    default T last(T server) {
        return server;
    }

    /** As {@link #change}, when all beans are made and the port is about to open. */
    default Optional<String> changeBeforeStart(T server) {
        return change(server);
    }
}
