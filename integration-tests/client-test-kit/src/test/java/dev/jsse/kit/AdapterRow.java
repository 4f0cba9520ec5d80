package dev.jsse.kit;

import java.net.URI;
import java.util.function.Function;

/**
 * One client adapter, for {@link GuardContract}.
 *
 * @param maker makes a client as an application would, with the component's helper bean where the library needs one
 * @param holder wraps a client in a template, or is null if the library has none
 */
public record AdapterRow<T>(
        String component, Class<T> type, Maker<T> maker, Caller<T> caller, Function<T, Object> holder) {

    public interface Maker<T> {
        T make(App app, URI server) throws Exception;
    }

    /** Begins a connection, to a server that hangs up after the handshake. The test closes a closeable result. */
    public interface Caller<T> {
        Object call(T client, URI server) throws Exception;
    }

    @Override
    public String toString() {
        return component;
    }
}
