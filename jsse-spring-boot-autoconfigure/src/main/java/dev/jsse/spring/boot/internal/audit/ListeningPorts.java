package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.HostName;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges inbound connections. Neither an engine nor a write names its local port, so that is found by the peer's. */
final class ListeningPorts {

    private final ConnectionTable table;

    /** A port stays here when it closes, because its connections may outlive it. */
    private final Map<Integer, String> addresses = new HashMap<>();

    private final Map<Integer, String> contexts = new HashMap<>();
    private final Set<Integer> declared = new HashSet<>();
    private final Set<Integer> judged = new HashSet<>();
    private final Map<Integer, Instant> unexplainedSince = new HashMap<>();
    private Instant updated = Instant.MIN;
    private Map<Integer, Integer> byPeerPort = Map.of();
    private Map<Address, Integer> byPeer = Map.of();

    ListeningPorts(ConnectionTable table) {
        this.table = table;
    }

    /** One of Boot's servers, which listened before the last update. The context is null unless one secures it. */
    void declare(int port, @Nullable String context) {
        declared.add(port);
        if (context == null) {
            unexplainedSince.putIfAbsent(port, updated);
        } else {
            contexts.put(port, context);
            add(port, Protection.CONTEXT, new Sighting.Tls(context, null, null, null), null, 0);
        }
    }

    void update(SocketTable sockets, Instant now) {
        updated = now;
        addresses.putAll(sockets.listening());
        byPeer = new HashMap<>();
        byPeerPort = new HashMap<>();
        Stream.concat(sockets.closed().stream(), sockets.open().stream()).forEach(entry -> {
            if (listensOn(entry.local())) {
                accepted(entry.remote(), entry.local().port());
            } else if (listensOn(entry.remote())
                    && entry.remote().ip().equals(entry.local().ip())) {
                // A client on this machine has closed, and only its end is still listed.
                accepted(entry.local(), entry.remote().port());
            }
        });
    }

    private void accepted(Address peer, int port) {
        byPeer.put(peer, port);
        // Where two peers have the same port, it identifies neither.
        byPeerPort.merge(peer.port(), port, (one, other) -> one.equals(other) ? one : 0);
        if (!judged.contains(port)) {
            unexplainedSince.putIfAbsent(port, updated);
        }
    }

    boolean listensOn(Address local) {
        String address = addresses.get(local.port());
        return address != null
                && (address.equals("::")
                        || address.equals("0.0.0.0")
                        || address.equals(local.ip())
                        || address.equals(local.text()));
    }

    /** Whether the process has listened on a port that is none of Boot's servers. */
    boolean hasOtherServers() {
        return !declared.containsAll(addresses.keySet());
    }

    /** The port that this peer is connected to, or 0. */
    int portOf(Address peer) {
        return byPeer.getOrDefault(peer, 0);
    }

    /** The local port is 0 where the engine does not know it. */
    void handshake(int localPort, @Nullable String peerHost, int peerPort, Sighting.Tls tls) {
        int port = localPort > 0 ? localPort : portOf(new Address(String.valueOf(peerHost), peerPort));
        if (port == 0 && peerHost != null && !new HostName(peerHost).isAddress()) {
            port = byPeerPort.getOrDefault(peerPort, 0);
        }
        if (port == 0) {
            List<Integer> candidates = contexts.keySet().stream()
                    .filter(secured -> Objects.equals(contexts.get(secured), tls.context()))
                    .toList();
            port = candidates.size() == 1 ? candidates.get(0) : 0;
        }
        // Someone else's TLS on no known port shows as its port's unknown row, which can be allowed.
        if (port > 0 || tls.context() != null) {
            add(port, tls.protection(), tls, null, 1);
        }
    }

    void plain(int port, @Nullable String caller) {
        add(port, Protection.PLAIN, null, caller, 1);
    }

    /** Reports the ports whose connections nothing has explained, and returns when the oldest that waits was seen. */
    Instant settle(Instant now) {
        unexplainedSince.entrySet().removeIf(port -> {
            boolean overdue = port.getValue().plus(Correlator.GRACE).isBefore(now);
            if (overdue && judged.add(port.getKey())) {
                table.add(sighting(port.getKey(), Protection.UNKNOWN, null, null), 1);
            }
            return judged.contains(port.getKey());
        });
        return unexplainedSince.values().stream().min(Instant::compareTo).orElse(Instant.MAX);
    }

    private void add(int port, Protection protection, Sighting.@Nullable Tls tls, @Nullable String caller, int count) {
        Sighting seen = sighting(port, protection, tls, caller);
        judged.add(port);
        table.removeUnknown(seen.host(), port);
        table.add(seen, count);
    }

    private Sighting sighting(int port, Protection protection, Sighting.@Nullable Tls tls, @Nullable String caller) {
        return new Sighting(Direction.INBOUND, addresses.getOrDefault(port, "*"), null, port, protection, tls, caller);
    }
}
