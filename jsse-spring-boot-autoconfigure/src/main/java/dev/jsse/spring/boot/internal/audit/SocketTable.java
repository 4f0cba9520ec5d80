package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.IpAddresses;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * The TCP sockets that Linux lists at one moment.
 *
 * @param known false where the system does not list them
 * @param listening this process's listening ports, each with its address
 * @param open this process's connections
 * @param closed the connections of any process that ended in the last minute, if it was this side that ended them
 */
record SocketTable(boolean known, Map<Integer, String> listening, List<Entry> open, List<Entry> closed) {

    static final SocketTable UNKNOWN = new SocketTable(false, Map.of(), List.of(), List.of());

    private static final String ESTABLISHED = "01";
    private static final String CLOSE_WAIT = "08";
    private static final String LISTEN = "0A";

    /** An address in the spelling of {@link InetAddress#getHostAddress}, and a port. */
    record Address(String ip, int port) {

        /** Without the zone of an IPv6 address, which Linux does not list. */
        static Address of(String ip, int port) {
            int zone = ip.indexOf('%');
            return new Address(zone < 0 ? ip : ip.substring(0, zone), port);
        }

        static @Nullable Address of(@Nullable InetSocketAddress socket) {
            return socket == null || socket.isUnresolved()
                    ? null
                    : of(socket.getAddress().getHostAddress(), socket.getPort());
        }

        /** The shortest spelling, for people. */
        String text() {
            return IpAddresses.canonical(ip).orElse(ip);
        }
    }

    record Entry(Address local, Address remote) {}

    /** Reads a process's folder, such as {@code /proc/self}. */
    static SocketTable read(Path process) throws IOException {
        Set<String> own = descriptors(process);
        SocketTable table = new SocketTable(true, new HashMap<>(), new ArrayList<>(), new ArrayList<>());
        Map<String, String> addresses = new HashMap<>();
        Files.readAllLines(process.resolve("net/tcp")).forEach(line -> table.add(line, own, addresses));
        Path ipv6 = process.resolve("net/tcp6");
        if (Files.exists(ipv6)) {
            Files.readAllLines(ipv6).forEach(line -> table.add(line, own, addresses));
        }
        return table;
    }

    private void add(String line, Set<String> own, Map<String, String> addresses) {
        StringTokenizer tokens = new StringTokenizer(line);
        String[] fields = new String[10];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = tokens.nextToken();
        }
        String state = fields[3];
        String inode = fields[9];
        boolean ended = inode.equals("0");
        if (!ended && !own.contains("socket:[" + inode + "]")) {
            return;
        }
        Entry entry = new Entry(address(fields[1], addresses), address(fields[2], addresses));
        if (ended) {
            closed.add(entry);
        } else if (state.equals(LISTEN)) {
            listening.put(entry.local().port(), entry.local().text());
        } else if (state.equals(ESTABLISHED) || state.equals(CLOSE_WAIT)) {
            open.add(entry);
        }
    }

    private static Set<String> descriptors(Path process) throws IOException {
        Set<String> targets = new HashSet<>();
        try (DirectoryStream<Path> links = Files.newDirectoryStream(process.resolve("fd"))) {
            for (Path link : links) {
                try {
                    targets.add(Files.readSymbolicLink(link).toString());
                } catch (IOException closedMeanwhile) {
                    ConnectionTable.LOG.log(Level.TRACE, "A descriptor was closed while it was read", closedMeanwhile);
                }
            }
        }
        return targets;
    }

    private static Address address(String field, Map<String, String> addresses) {
        int colon = field.indexOf(':');
        return new Address(
                addresses.computeIfAbsent(field.substring(0, colon), SocketTable::ip),
                Integer.parseInt(field, colon + 1, field.length(), 16));
    }

    /** The kernel prints each group of four bytes as a number in the processor's byte order. */
    private static String ip(String hex) {
        ByteBuffer bytes = ByteBuffer.allocate(hex.length() / 2).order(ByteOrder.nativeOrder());
        for (int i = 0; i < hex.length(); i += 8) {
            bytes.putInt(Integer.parseUnsignedInt(hex, i, i + 8, 16));
        }
        try {
            return InetAddress.getByAddress(bytes.array()).getHostAddress();
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("Not an address: " + hex, e);
        }
    }
}
