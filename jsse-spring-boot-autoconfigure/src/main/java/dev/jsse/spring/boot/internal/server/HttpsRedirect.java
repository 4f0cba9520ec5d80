package dev.jsse.spring.boot.internal.server;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.HostName;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.PlainHttpServer;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers with 308 to the same host, path and query on HTTPS, if one of the server's certificates names that host. */
final class HttpsRedirect implements PlainHttpServer.Handler {

    private static final int HTTPS_PORT = 443;

    /** The groups are the authority of an absolute URL, and the path with its query. */
    private static final Pattern REQUEST_LINE =
            Pattern.compile("[\\w-]+ (?:(?i:http)://([^/?\\s]++)|(?=/))([^\\x00-\\x20\\x7f]*+) HTTP/1\\.[01]\r\n");

    private static final Pattern HOST_HEADER = Pattern.compile("(?i)\r\nHost:([^\r]*+)");
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:([\\w.-]{1,254})|\\[([\\p{XDigit}:.]{2,45})])(?::\\d{0,5})?");
    private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7f]");

    private final Supplier<Identities> identities;
    private final IntSupplier httpsPort;

    /** The names of these identities. Only the port's thread uses the two. */
    private @Nullable Identities indexed;

    private Set<String> names = Set.of();

    HttpsRedirect(Supplier<Identities> identities, IntSupplier httpsPort) {
        this.identities = identities;
        this.httpsPort = httpsPort;
    }

    /** Passes a request for another host, which a second application on this port may have. */
    @Override
    public Optional<String> answer(String head) {
        Matcher line = REQUEST_LINE.matcher(head);
        List<String> hosts = HOST_HEADER
                .matcher(head)
                .results()
                .map(header -> header.group(1).strip())
                .toList();
        if (!line.lookingAt() || hosts.size() != 1) {
            return badRequest();
        }
        Matcher authority = AUTHORITY.matcher(Objects.requireNonNullElse(line.group(1), hosts.get(0)));
        if (!authority.matches()) {
            return badRequest();
        }
        String path = NOT_ASCII
                .matcher(line.group(2))
                .replaceAll(octet -> "%"
                        + HexFormat.of().withUpperCase().toHexDigits((byte)
                                octet.group().charAt(0)));
        int port = httpsPort.getAsInt();
        return certifiedHost(authority.group(1), authority.group(2))
                .map(host -> "https://" + host + (port == HTTPS_PORT ? "" : ":" + port)
                        + (path.startsWith("/") ? "" : "/") + path)
                .map(location ->
                        PlainHttpServer.response("308 Permanent Redirect", "Location: " + location + "\r\n", ""));
    }

    private static Optional<String> badRequest() {
        return Optional.of(PlainHttpServer.response("400 Bad Request", "", ""));
    }

    /** The host as a URL has it, from either a name or the content of brackets. */
    private Optional<String> certifiedHost(@Nullable String name, @Nullable String bracketed) {
        Set<String> certified = certifiedNames();
        Optional<String> address = IpAddresses.canonical(name != null ? name : Objects.requireNonNull(bracketed));
        if (address.isPresent() || name == null) {
            return address.filter(certified::contains).map(text -> text.contains(":") ? "[" + text + "]" : text);
        }
        HostName host = new HostName(name);
        HostName wildcard = host.wildcard();
        return certified.contains(host.text()) || (wildcard != null && certified.contains(wildcard.text()))
                ? Optional.of(name.toLowerCase(Locale.ROOT))
                : Optional.empty();
    }

    private Set<String> certifiedNames() {
        Identities current = identities.get();
        if (!current.equals(indexed)) {
            Set<String> found = new HashSet<>();
            for (Identity identity : current.forServers()) {
                Certificates.hostNames(identity.leaf()).forEach(host -> found.add(host.text()));
                Certificates.allNames(identity.leaf())
                        .forEach(other -> IpAddresses.canonical(other).ifPresent(found::add));
            }
            names = found;
            indexed = current;
        }
        return names;
    }
}
