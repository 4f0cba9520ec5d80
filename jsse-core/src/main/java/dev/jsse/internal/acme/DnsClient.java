package dev.jsse.internal.acme;

import dev.jsse.internal.HttpFetch;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeDnsSettings;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** The DNS queries that {@code dns-01} needs. Names have no final dot, and nothing is cached. */
record DnsClient(AcmeDnsSettings settings) {

    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_CNAMES = 8;

    /** A label may hold any byte, and a provider puts the name into a URL or a command. */
    private static final Pattern PLAIN_NAME = Pattern.compile("([\\w-]+\\.)+");

    /** The name at the end of this name's CNAME records, which is itself if it has none. */
    String followCnames(String start) throws IOException {
        Name name = absolute(start);
        for (int i = 0; i <= MAX_CNAMES; i++) {
            Optional<Name> target = cname(name);
            // The CNAME of a wildcard is no delegation, and ceases to apply once the name has a record of its own.
            if (target.isEmpty() || target.equals(cname(name.wild(1)))) {
                return name.canonicalize().toString(true);
            }
            name = target.get();
            if (!PLAIN_NAME.matcher(name.toString()).matches()) {
                throw new IOException("The CNAME of " + start + " leads to " + name
                        + ", which is not a name of letters, digits, hyphens and underscores");
            }
        }
        throw new IOException("The CNAME records of " + start + " form a loop, or a chain of over " + MAX_CNAMES);
    }

    /** The apex of the zone that holds a name. */
    Name zoneOf(String text) throws IOException {
        Name name = absolute(text);
        for (Name candidate = name; candidate.labels() > 1; candidate = new Name(candidate, 1)) {
            Message response = lookUp(candidate, Type.SOA);
            // An SOA behind a CNAME is that of another name.
            if (answers(response, CNAMERecord.class).findAny().isEmpty()) {
                Optional<Name> zone = Stream.of(Section.ANSWER, Section.AUTHORITY)
                        .flatMap(section -> response.getSection(section).stream())
                        .filter(SOARecord.class::isInstance)
                        .map(soa -> soa.getName())
                        .filter(name::subdomain)
                        .findFirst();
                if (zone.isPresent()) {
                    return zone.get();
                }
            }
        }
        throw new IOException("No zone was found for " + text);
    }

    /** The servers that must show a record of this name before the CA is told. */
    List<InetSocketAddress> serversToCheck(String name) throws IOException {
        if (!settings.resolvers().isEmpty()) {
            return settings.resolvers();
        }
        Name zone = zoneOf(name);
        List<InetSocketAddress> servers = new ArrayList<>();
        for (NSRecord server : answers(lookUp(zone, Type.NS), NSRecord.class).toList()) {
            InetAddress address = addressOf(server.getTarget());
            InetSocketAddress primary = settings.server();
            boolean isPrimary =
                    primary != null && address.equals(resolve(primary).getAddress());
            servers.add(isPrimary ? primary : new InetSocketAddress(address, AcmeDnsSettings.DEFAULT_PORT));
        }
        if (servers.isEmpty()) {
            throw new IOException("The zone " + zone + " has no NS records");
        }
        return servers;
    }

    static boolean hasTxtRecord(InetSocketAddress server, String name, String value) throws IOException {
        return answers(query(server, absolute(name), Type.TXT), TXTRecord.class)
                .anyMatch(txt -> txt.getStrings().equals(List.of(value)));
    }

    /**
     * Sends one message over TCP. dnsjava's own transport closes in a shutdown hook, which is just when an interrupted
     * order has to remove its records.
     */
    static byte[] exchange(InetSocketAddress server, Message request) throws IOException {
        byte[] bytes = request.toWire();
        HttpFetch fetch = new HttpFetch(TIMEOUT, 0);
        try {
            // One deadline for all of it, since the lock is held and a socket's timeout starts anew with each byte.
            return fetch.runInterruptibly(() -> {
                try (Socket socket = new Socket(Proxy.NO_PROXY)) {
                    fetch.closeOnFailure(socket);
                    socket.connect(resolve(server));
                    socket.getOutputStream()
                            .write(ByteBuffer.allocate(2 + bytes.length)
                                    .putShort((short) bytes.length)
                                    .put(bytes)
                                    .array());
                    DataInputStream in = new DataInputStream(socket.getInputStream());
                    byte[] response = new byte[in.readUnsignedShort()];
                    in.readFully(response);
                    return response;
                }
            });
        } catch (IOException e) {
            throw new IOException(describe(server) + " does not answer over TCP: " + Text.printable(e), e);
        }
    }

    static Name absolute(String name) throws IOException {
        return Name.fromString(name, Name.root);
    }

    static String describe(InetSocketAddress server) {
        return server.getHostString() + " port " + server.getPort();
    }

    private Optional<Name> cname(Name name) throws IOException {
        return answers(lookUp(name, Type.CNAME), CNAMERecord.class)
                .filter(cname -> cname.getName().equals(name))
                .map(CNAMERecord::getTarget)
                .findFirst();
    }

    private InetAddress addressOf(Name host) throws IOException {
        Optional<ARecord> v4 = answers(lookUp(host, Type.A), ARecord.class).findFirst();
        return v4.isPresent()
                ? v4.get().getAddress()
                : answers(lookUp(host, Type.AAAA), AAAARecord.class)
                        .findFirst()
                        .orElseThrow(() -> new IOException("The name server " + host + " has no address"))
                        .getAddress();
    }

    /** The primary is asked first, so that a caching resolver does not remember that the name was missing. */
    private Message lookUp(Name name, int type) throws IOException {
        List<String> failures = new ArrayList<>();
        List<InetSocketAddress> resolvers = settings.resolvers().isEmpty()
                ? ResolverConfig.getCurrentConfig().servers()
                : settings.resolvers();
        for (InetSocketAddress server : Stream.concat(Stream.ofNullable(settings.server()), resolvers.stream())
                .distinct()
                .toList()) {
            try {
                return query(server, name, type);
            } catch (IOException e) {
                failures.add(e.getMessage());
            }
        }
        throw new IOException(String.join("; ", failures));
    }

    private static Message query(InetSocketAddress server, Name name, int type) throws IOException {
        Message response =
                new Message(exchange(server, Message.newQuery(org.xbill.DNS.Record.newRecord(name, type, DClass.IN))));
        int code = response.getRcode();
        if (code != Rcode.NOERROR && code != Rcode.NXDOMAIN) {
            throw new IOException(describe(server) + " answers " + Rcode.string(code) + " for " + name);
        }
        if (!response.getHeader().getFlag(Flags.AA) && !response.getHeader().getFlag(Flags.RA)) {
            throw new IOException(describe(server) + " is not authoritative for " + name);
        }
        return response;
    }

    private static <T> Stream<T> answers(Message response, Class<T> type) {
        return response.getSection(Section.ANSWER).stream()
                .filter(type::isInstance)
                .map(type::cast);
    }

    private static InetSocketAddress resolve(InetSocketAddress server) {
        return server.isUnresolved() ? new InetSocketAddress(server.getHostString(), server.getPort()) : server;
    }
}
