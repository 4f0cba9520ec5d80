package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.HostName;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges inbound connections. Neither an engine nor a write names its local port, so that is found by the peer's. */
final class ListeningPorts {

    /** One of Boot's servers, whose port is positive once it listens. The context is null unless one secures it. */
    record Server(IntSupplier port, @Nullable String context) {}

    private final ConnectionTable table;

    /** A port stays here when it closes, because its connections may outlive it. */
    private final Map<Integer, String> addresses = new HashMap<>();

    private final Map<Integer, String> contexts = new HashMap<>();
    private final List<Server> starting = new ArrayList<>();
    private final Set<Integer> declared = new HashSet<>();
    private final Set<Integer> judged = new HashSet<>();
    private final Map<Integer, Instant> unexplainedSince = new HashMap<>();
    private Map<Integer, Integer> byPeerPort = Map.of();
    private Map<Address, Integer> byPeer = Map.of();

    ListeningPorts(ConnectionTable table) {
        this.table = table;
    }

    void declare(Server server) {
        starting.add(server);
    }

    void update(SocketTable sockets, Instant now) {
        addresses.putAll(sockets.listening());
        starting.removeIf(server -> hasStarted(server, sockets, now));
        byPeer = new HashMap<>();
        byPeerPort = new HashMap<>();
        Stream.concat(sockets.closed().stream(), sockets.open().stream()).forEach(entry -> {
            if (listensOn(entry.local())) {
                accepted(entry.remote(), entry.local().port(), now);
            } else if (listensOn(entry.remote())
                    && entry.remote().ip().equals(entry.local().ip())) {
                // A client on this machine has closed, and only its end is still listed.
                accepted(entry.local(), entry.remote().port(), now);
            }
        });
    }

    private boolean hasStarted(Server server, SocketTable sockets, Instant now) {
        int port = server.port().getAsInt();
        declared.add(port);
        if (sockets.known() && !addresses.containsKey(port)) {
            // It may have started since the sockets were read, and its row needs its address.
            return false;
        }
        if (port > 0 && server.context() != null) {
            contexts.put(port, server.context());
            add(port, Protection.CONTEXT, new Sighting.Tls(server.context(), null, null, null), null, 0);
        } else if (port > 0) {
            unexplainedSince.putIfAbsent(port, now);
        }
        return port > 0;
    }

    private void accepted(Address peer, int port, Instant now) {
        byPeer.put(peer, port);
        // Where two peers have the same port, it identifies neither.
        byPeerPort.merge(peer.port(), port, (one, other) -> one.equals(other) ? one : 0);
        if (!judged.contains(port)) {
            unexplainedSince.putIfAbsent(port, now);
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
