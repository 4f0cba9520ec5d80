package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.handshake.HandshakeObservers.Outcome;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import dev.jsse.spring.boot.internal.audit.SocketTable.Entry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Matches writes and open sockets with the handshakes that explain them, and reports what stays unexplained. Writes and
 * handshakes come in the order in which they happened.
 */
final class Correlator {

    /** How long an open connection may take to begin TLS. */
    static final Duration GRACE = Duration.ofSeconds(5);

    /** How long a handshake that was seen to begin may take. */
    private static final Duration HANDSHAKE_GRACE = Duration.ofSeconds(15);

    /** The events of another thread may come one flush later. */
    private static final Duration LATE_EVENTS = Duration.ofMillis(500);

    /** A proxy's greeting and then STARTTLS need this many writes. Any more carry the application's data. */
    private static final int LONGEST_PREAMBLE = 4;

    private static final int FIRST_EPHEMERAL_PORT = 32_768;

    /** The name is the one that the address was resolved from, or else the address. */
    record Write(Instant time, long thread, String name, Address remote, CallStack stack) {}

    /**
     * A client's handshake that a context finished or failed, or that the JDK finished for someone else.
     *
     * @param remote the other end of the TCP connection, which may be a proxy
     * @param localPort 0 where it is not known
     * @param foreign null for a context's handshake, which has its row already
     * @param layered whether it may have begun on a connection that had been used already
     */
    record Handshake(
            Instant time,
            long thread,
            @Nullable String host,
            int port,
            @Nullable Address remote,
            int localPort,
            Sighting.@Nullable Tls foreign,
            boolean layered,
            CallStack stack) {

        /** A context's handshake that has just ended, with no thread or stack, which only a recording gives. */
        static Handshake unrecorded(Outcome outcome) {
            int localPort = outcome.local() == null ? 0 : outcome.local().getPort();
            Address remote = Address.of(outcome.remote());
            return new Handshake(
                    Instant.now(),
                    0,
                    outcome.host(),
                    outcome.port(),
                    remote,
                    localPort,
                    null,
                    false,
                    CallStack.of(List.of()));
        }
    }

    /** A server's handshake that the JDK finished for someone else. */
    record Accepted(Instant time, @Nullable String host, int port, Sighting.Tls tls) {}

    /** Stands for a connection, since a write has no local port. The thread is 0 for a channel, which has none. */
    private record Flow(Address remote, long thread, String library, boolean plain) {

        static Flow of(Write write, boolean plain) {
            CallStack stack = write.stack();
            return new Flow(write.remote(), stack.blocking() ? write.thread() : 0, stack.library(), plain);
        }
    }

    /** The writes of a flow that nothing has explained yet. */
    private static final class Pending {
        final Write first;
        Instant last;
        int writes;
        boolean followedByTls;

        Pending(Write first) {
            this.first = first;
            this.last = first.time();
        }
    }

    /** A handshake, which explains one open socket. */
    private record Claim(
            Instant time, int localPort, @Nullable Address remote, int port) {}

    private final ConnectionTable table;
    private final ListeningPorts listening;
    private final RecentMap<Flow, Pending> pending = new RecentMap<>();

    /** Each {@link #route} that a handshake has explained. */
    private final Map<List<Object>, Boolean> secured = new RecentMap<>();

    /** Destinations with a row for traffic that no handshake explained. */
    private final Map<Address, Boolean> reported = new RecentMap<>();

    // The last write that may be TLS, by name and port, and by thread.
    private final Map<String, Write> lastByName = new RecentMap<>();
    private final Map<Long, Write> lastByThread = new RecentMap<>();

    private final List<Claim> claims = new ArrayList<>();
    private final List<Accepted> foreignServers = new ArrayList<>();
    private final Map<Entry, Instant> unclaimed = new RecentMap<>();
    private Set<Entry> open = Set.of();
    private boolean seesSockets;

    Correlator(ConnectionTable table, ListeningPorts listening) {
        this.table = table;
        this.listening = listening;
    }

    /** Whether a flow was forgotten before it could be judged. */
    synchronized boolean hasLostFlows() {
        return pending.forgotten() > 0;
    }

    synchronized void write(Write write) {
        CallStack stack = write.stack();
        if (!stack.plain()) {
            lastByName.put(key(write.name(), write.remote().port()), write);
            lastByThread.put(write.thread(), write);
            Pending preamble = pending.get(Flow.of(write, true));
            if (preamble != null) {
                preamble.followedByTls = true;
            }
            if (stack.ours() || secured.containsKey(route(write))) {
                return;
            }
        }
        // One flow for a server's answers, whose peers may be countless.
        Flow flow = stack.server()
                ? new Flow(new Address("", listening.portOf(write.remote())), write.thread(), stack.library(), true)
                : Flow.of(write, stack.plain());
        Pending writes = pending.computeIfAbsent(flow, absent -> new Pending(write));
        writes.writes++;
        writes.last = write.time();
    }

    synchronized void accepted(Accepted handshake) {
        if (foreignServers.size() < ConnectionTable.MOST_ROWS) {
            foreignServers.add(handshake);
        }
    }

    synchronized void handshake(Handshake handshake) {
        Write transport = transportOf(handshake);
        Address remote =
                handshake.remote() != null ? handshake.remote() : transport == null ? null : transport.remote();
        if (claims.size() < ConnectionTable.MOST_ROWS) {
            claims.add(new Claim(handshake.time(), handshake.localPort(), remote, handshake.port()));
        }
        boolean direct = transport != null
                && Stream.of(transport.name(), transport.remote().text())
                        .anyMatch(name -> key(name, transport.remote().port()).equals(key(handshake)));
        // A socket in a tunnel reports the destination's host, but the proxy's port.
        boolean tunnelled = !direct
                && transport != null
                && transport.stack().blocking()
                && pending.containsKey(Flow.of(transport, true));
        int port = handshake.port() > 0 || remote == null ? handshake.port() : remote.port();
        if (transport != null) {
            secured.put(route(transport), true);
            pending.remove(Flow.of(transport, false));
            // The JDK's HTTP client upgrades only a tunnel.
            upgrade(
                    Flow.of(transport, true),
                    handshake.layered() && (transport.stack().blocking() || !direct));
        }
        Sighting.Tls foreign = handshake.foreign();
        String host = handshake.host() != null ? handshake.host() : transport == null ? "*" : transport.name();
        if (foreign != null) {
            table.add(
                    new Sighting(
                            Direction.OUTBOUND,
                            host,
                            direct && remote != null ? remote.ip() : null,
                            tunnelled ? 0 : Math.max(0, port),
                            Protection.OTHER_TLS,
                            foreign,
                            handshake.stack().caller()),
                    1);
        }
    }

    /** A write of this handshake, or null if its transport is one that Flight Recorder does not see. */
    private @Nullable Write transportOf(Handshake handshake) {
        Instant earliest = handshake.time().minus(HANDSHAKE_GRACE);
        Write onThread = lastByThread.get(handshake.thread());
        String library = handshake.stack().library();
        Stream<@Nullable Write> candidates = Stream.of(
                onThread != null && onThread.stack().blocking() ? onThread : null,
                lastByName.get(key(handshake)),
                CallStack.JDK_HTTP_CLIENT.equals(handshake.stack().caller()) ? tunnel() : null,
                onThread);
        for (Write write : candidates.toList()) {
            if (write != null
                    && write.time().isAfter(earliest)
                    && (handshake.remote() != null
                            ? write.remote().equals(handshake.remote())
                            : write.stack().library().equals(library)
                                    || write.equals(lastByName.get(key(handshake))))) {
                return write;
            }
        }
        return null;
    }

    /** The JDK's HTTP client sends CONNECT and shakes hands on any of its threads. */
    private @Nullable Write tunnel() {
        return pending.values().stream()
                .filter(flow -> (flow.followedByTls || !flow.first.stack().plain())
                        && CallStack.JDK_HTTP_CLIENT.equals(flow.first.stack().caller()))
                .map(flow -> flow.first)
                .max(Comparator.comparing(Write::time))
                .orElse(null);
    }

    private void upgrade(Flow flow, boolean sameConnection) {
        Pending preamble = pending.get(flow);
        if (preamble == null) {
            return;
        }
        boolean blocking = preamble.first.stack().blocking();
        if (!sameConnection || (blocking && preamble.writes > LONGEST_PREAMBLE)) {
            // That was another connection. Under a key of no thread, no later handshake can take it for its own.
            preamble.followedByTls = false;
            pending.remove(flow);
            pending.putIfAbsent(new Flow(flow.remote(), -1, flow.library(), true), preamble);
        } else if (blocking || --preamble.writes == 0) {
            pending.remove(flow);
        }
    }

    /**
     * Judges all that has waited long enough.
     *
     * @param sockets as they were just after {@code now}
     * @param updates from before {@code now}, to run once the listening ports are known
     * @return the time of the oldest evidence that still waits
     */
    synchronized Instant settle(SocketTable sockets, List<Runnable> updates, Instant now) {
        seesSockets = sockets.known();
        listening.update(sockets, now);
        updates.forEach(Runnable::run);
        foreignServers.removeIf(server -> {
            boolean due = server.time().isBefore(now);
            if (due) {
                listening.handshake(0, server.host(), server.port(), server.tls());
            }
            return due;
        });
        Set<Address> connected = sockets.open().stream().map(Entry::remote).collect(Collectors.toSet());
        Set<Address> called = Stream.concat(sockets.open().stream(), sockets.closed().stream())
                .filter(entry -> !listening.listensOn(entry.local()))
                .map(Entry::remote)
                .collect(Collectors.toSet());
        pending.values().removeIf(flow -> settle(flow, connected, called, now));
        // After a failed read, every connection would look new, with no handshake left to explain it.
        if (seesSockets) {
            findNewSockets(sockets, now);
        }
        reportUnclaimed(now);
        return Stream.of(
                        pending.values().stream().map(flow -> flow.first.time()),
                        unclaimed.values().stream(),
                        Stream.of(listening.settle(now)))
                .flatMap(times -> times)
                .min(Instant::compareTo)
                .orElse(Instant.MAX);
    }

    private boolean settle(Pending flow, Set<Address> connected, Set<Address> called, Instant now) {
        Write write = flow.first;
        CallStack stack = write.stack();
        if (!write.time().isBefore(now)) {
            return false;
        }
        int port = listening.portOf(write.remote());
        boolean inbound = port > 0 || stack.server() || !(called.contains(write.remote()) || looksOutbound(write));
        if (inbound) {
            if (port > 0 && stack.plain() && !flow.followedByTls) {
                // A server may yet be asked for STARTTLS.
                if (!stack.server() && isWaiting(flow, connected, now)) {
                    return false;
                }
                listening.plain(port, stack.caller());
            }
            return true;
        }
        if (isWaiting(flow, connected, now)) {
            return false;
        }
        Protection protection = stack.plain() && !flow.followedByTls ? Protection.PLAIN : Protection.UNKNOWN;
        report(write.name(), write.remote(), protection, stack.caller());
        return true;
    }

    private boolean isWaiting(Pending flow, Set<Address> connected, Instant now) {
        boolean ended = !connected.contains(flow.first.remote())
                && seesSockets
                && flow.last.plus(LATE_EVENTS).isBefore(now);
        Duration grace = flow.followedByTls || !flow.first.stack().plain() ? HANDSHAKE_GRACE : GRACE;
        return !ended && flow.first.time().plus(grace).isAfter(now);
    }

    /** For a connection that ended without a trace in the socket table. */
    private boolean looksOutbound(Write write) {
        // Java 17 looks up a name for each blocking socket, so only a channel's name shows that it was dialled.
        boolean dialled = write.stack().blocking()
                ? !listening.hasOtherServers()
                : !write.name().equals(write.remote().text());
        return dialled
                || write.remote().port() < FIRST_EPHEMERAL_PORT
                || listening.listensOn(write.remote())
                || String.valueOf(write.stack().caller()).startsWith("java.net.");
    }

    private void findNewSockets(SocketTable sockets, Instant now) {
        Set<Entry> before = open;
        open = new HashSet<>(sockets.open());
        open.stream()
                .filter(entry -> !before.contains(entry) && !listening.listensOn(entry.local()))
                .forEach(entry -> unclaimed.put(entry, now));
        claimSockets();
        // A socket is older than its handshake, so one that is not listed by now has closed.
        claims.removeIf(claim -> claim.time().isBefore(now));
    }

    private void reportUnclaimed(Instant now) {
        Set<Address> waiting = pending.keySet().stream().map(Flow::remote).collect(Collectors.toSet());
        unclaimed.entrySet().removeIf(socket -> {
            Address remote = socket.getKey().remote();
            if (reported.containsKey(remote)) {
                return true;
            }
            if (waiting.contains(remote) || socket.getValue().plus(GRACE).isAfter(now)) {
                return false;
            }
            report(remote.text(), remote, Protection.UNKNOWN, null);
            return true;
        });
    }

    /** Each claim takes one socket: the one with its local port, or else the newest that leads to the same place. */
    private void claimSockets() {
        Map<Object, List<Entry>> candidates = new HashMap<>();
        for (Entry entry : unclaimed.keySet()) {
            Stream.of(-entry.local().port(), entry.remote(), entry.remote().port())
                    .forEach(key -> candidates
                            .computeIfAbsent(key, absent -> new ArrayList<>())
                            .add(entry));
        }
        claims.sort(Comparator.comparing((Claim claim) -> claim.localPort() == 0)
                .thenComparing(claim -> claim.remote() == null));
        claims.removeIf(claim -> {
            Object key = claim.localPort() > 0
                    ? (Object) (-claim.localPort())
                    : claim.remote() != null ? claim.remote() : (Object) claim.port();
            List<Entry> entries = candidates.getOrDefault(key, List.of());
            while (!entries.isEmpty()) {
                if (unclaimed.remove(entries.remove(entries.size() - 1)) != null) {
                    return true;
                }
            }
            return false;
        });
    }

    private void report(String host, Address remote, Protection protection, @Nullable String caller) {
        reported.put(remote, true);
        table.add(new Sighting(Direction.OUTBOUND, host, remote.ip(), remote.port(), protection, null, caller), 1);
    }

    /** Any code may write to a TLS socket, even the finalizer that closes it, but a channel stays with its library. */
    private static List<Object> route(Write write) {
        return List.of(
                write.remote(), write.stack().blocking() ? "" : write.stack().library());
    }

    private static String key(Handshake handshake) {
        return key(String.valueOf(handshake.host()), handshake.port());
    }

    private static String key(String host, int port) {
        return host.toLowerCase(Locale.ROOT) + ":" + port;
    }
}
