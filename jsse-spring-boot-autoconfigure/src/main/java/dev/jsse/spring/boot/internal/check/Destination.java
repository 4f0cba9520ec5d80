package dev.jsse.spring.boot.internal.check;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The server that {@code jsse.check} names. */
record Destination(UpgradeProtocol protocol, String host, int port) {

    private static final Pattern FORM =
            Pattern.compile("(?:(\\w+)://)?([\\w.-]+|\\[[\\p{XDigit}:.]+]):([1-9]\\d{0,4})/?");

    /** The error does not quote the value, since a whole URL may hold a password. */
    static Destination parse(String value) {
        Matcher parts = FORM.matcher(value);
        if (parts.matches() && Integer.parseInt(parts.group(3)) <= 65535) {
            for (UpgradeProtocol protocol : UpgradeProtocol.values()) {
                if (protocol.name().equalsIgnoreCase(Objects.requireNonNullElse(parts.group(1), "https"))) {
                    return new Destination(
                            protocol, parts.group(2).replaceAll("[\\[\\]]", ""), Integer.parseInt(parts.group(3)));
                }
            }
        }
        throw CheckRunner.SETTING.error(
                "This is neither true, false nor a host and a port.",
                "Write --jsse.check alone, or as in --jsse.check=db.internal:443 or --jsse.check=[::1]:443."
                        + " One of postgresql://, mysql://, smtp:// and tls:// may stand before the host.");
    }

    /** The host and the port, with no look-up. */
    InetSocketAddress address() {
        return InetSocketAddress.createUnresolved(host, port);
    }

    /** The proxy that the JVM chooses for HTTPS, or for the plain sockets that the other protocols' clients open. */
    Proxy proxy() {
        ProxySelector selector = ProxySelector.getDefault();
        if (selector == null) {
            return Proxy.NO_PROXY;
        }
        String authority = (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        try {
            URI uri = URI.create((protocol == UpgradeProtocol.HTTPS ? "https://" : "socket://") + authority);
            return selector.select(uri).stream().findFirst().orElse(Proxy.NO_PROXY);
        } catch (IllegalArgumentException notAHost) {
            // The direct attempt reports it as an unknown host.
            return Proxy.NO_PROXY;
        }
    }
}
