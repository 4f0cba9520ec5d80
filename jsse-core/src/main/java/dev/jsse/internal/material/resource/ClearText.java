package dev.jsse.internal.material.resource;

import java.net.URL;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides what may be fetched without TLS. */
final class ClearText {

    private static final Set<String> SCHEMES = Set.of("http", "ftp");

    /** No name is resolved, since it could resolve to another address when the connection is made. */
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[(::|(0{1,4}:){7})0{0,3}1]");

    private ClearText() {}

    static boolean staysOnThisMachine(URL url) {
        return SCHEMES.contains(url.getProtocol())
                && LOOPBACK.matcher(url.getHost()).matches();
    }

    static boolean crossesTheNetwork(URL url) {
        return SCHEMES.contains(url.getProtocol()) && !staysOnThisMachine(url);
    }
}
