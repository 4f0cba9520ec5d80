package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.HostPattern;
import dev.jsse.internal.settings.HostTable;
import dev.jsse.spring.boot.TlsConnection.Direction;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The connections that need no context. */
final class AllowList {

    private static final Setting ALLOW = Setting.property("jsse.audit.allow");

    private final HostTable<Boolean> outbound = new HostTable<>();
    private final HostTable<Boolean> inbound = new HostTable<>();

    AllowList(List<String> entries, boolean loopback) {
        for (String entry : entries) {
            boolean listening = entry.matches(":\\d+");
            (listening ? inbound : outbound).put(HostPattern.parse(ALLOW, listening ? "*" + entry : entry), true);
        }
        if (loopback) {
            Stream.of("localhost", "127.0.0.0/8", "::1").forEach(host -> {
                outbound.put(HostPattern.parse(ALLOW, host), true);
                inbound.put(HostPattern.parse(ALLOW, host), true);
            });
        }
    }

    boolean allows(Direction direction, String host, @Nullable String address, int port) {
        HostTable<Boolean> table = direction == Direction.INBOUND ? inbound : outbound;
        return table.find(host, port) != null || (address != null && table.find(address, port) != null);
    }
}
