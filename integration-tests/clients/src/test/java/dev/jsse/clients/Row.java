package dev.jsse.clients;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One way to use one component.
 *
 * @param bootParts a pattern of the auto-configurations of Boot's that it needs
 */
record Row(String component, String name, Wire wire, String bootParts, Map<String, Object> properties, Maker maker) {

    static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Makes one whole exchange on a new connection, or throws. The URI's scheme matters to HTTP clients only. */
    interface Caller {
        void call(URI server) throws Exception;
    }

    /** Builds a client from the component's beans, and where those are absent as the library's manual would. */
    interface Maker {
        Caller make(App app) throws Exception;
    }

    Row(String component, String name, Wire wire, Maker maker) {
        this(component, name, wire, App.NO_PARTS, Map.of(), maker);
    }

    static Stream<Row> all() {
        return Stream.of(BootRows.all(), HttpRows.all(), CxfRows.all(), MailRows.all(), SocketRows.all())
                .flatMap(rows -> rows);
    }

    @Override
    public String toString() {
        return component + ": " + name;
    }
}
