package dev.jsse.kit;

import java.net.URI;
import java.time.Duration;
import java.util.Map;

/**
 * One way to use one component.
 *
 * @param bootParts a pattern of the auto-configurations of Boot's that it needs
 */
public record Row(
        String component,
        String name,
        WireProtocol wire,
        String bootParts,
        Map<String, Object> properties,
        Maker maker) {

    public static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Makes one whole exchange on a new connection, or throws. The URI's scheme matters to HTTP clients only. */
    public interface Caller {
        void call(URI server) throws Exception;
    }

    /** Builds a client from the component's beans, and where those are absent as the library's manual would. */
    public interface Maker {
        Caller make(App app) throws Exception;
    }

    public Row(String component, String name, WireProtocol wire, Maker maker) {
        this(component, name, wire, App.NO_PARTS, Map.of(), maker);
    }

    @Override
    public String toString() {
        return component + ": " + name;
    }
}
