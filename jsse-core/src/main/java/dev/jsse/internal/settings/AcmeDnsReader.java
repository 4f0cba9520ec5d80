package dev.jsse.internal.settings;

import dev.jsse.AcmeDnsParameters;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@link AcmeDnsParameters}. */
final class AcmeDnsReader {

    private enum TsigAlgorithm {
        HMAC_SHA1,
        HMAC_SHA224,
        HMAC_SHA256,
        HMAC_SHA384,
        HMAC_SHA512
    }

    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)])(?::([1-9]\\d{0,4}))?");

    private AcmeDnsReader() {}

    static AcmeDnsSettings read(AcmeDnsParameters bean, SettingsScope scope) {
        Setting setting = scope.setting();
        String server = scope.text("server", bean.getServer());
        if ((server == null) == (bean.getProvider() == null)) {
            throw setting.error(
                    server == null
                            ? "Nothing is set that could publish the TXT records of dns-01."
                            : "Both a server and a provider are set.",
                    "Set either " + setting.child("server") + ", for updates by RFC 2136, or "
                            + setting.child("provider") + ".");
        }
        AcmeDnsSettings.TsigKey key = tsigKey(bean, scope);
        if (key != null && server == null) {
            throw setting.child("tsigKey").error("A provider has no use for a TSIG key.", "Remove the property.");
        }
        List<InetSocketAddress> resolvers = scope.names("resolvers", bean.getResolvers()).stream()
                .map(resolver -> address(resolver, setting.child("resolvers")))
                .toList();
        return new AcmeDnsSettings(
                setting,
                server == null ? null : address(server, setting.child("server")),
                key,
                bean.getProvider(),
                resolvers);
    }

    private static InetSocketAddress address(String value, Setting setting) {
        if (IpAddresses.canonical(value).isPresent()) {
            return InetSocketAddress.createUnresolved(value, AcmeDnsSettings.DEFAULT_PORT);
        }
        Matcher parts = HOST_AND_PORT.matcher(value);
        if (parts.matches()) {
            int port = parts.group(3) == null ? AcmeDnsSettings.DEFAULT_PORT : Integer.parseInt(parts.group(3));
            if (port <= 65535) {
                return InetSocketAddress.createUnresolved(parts.group(parts.group(1) == null ? 2 : 1), port);
            }
        }
        throw setting.error(
                "'" + Text.printable(value) + "' is not a host and port.",
                "Write ns1.example.com:53, 192.0.2.1:53 or [2001:db8::1]:53.");
    }

    /** Neither value is quoted, since the two are easily swapped. */
    private static AcmeDnsSettings.@Nullable TsigKey tsigKey(AcmeDnsParameters bean, SettingsScope scope) {
        if (bean.getTsigKey() == null && bean.getTsigSecret() == null && bean.getTsigAlgorithm() == null) {
            return null;
        }
        String name = scope.text("tsigKey", bean.getTsigKey());
        String secret = scope.secret("tsigSecret", bean.getTsigSecret());
        if (name == null || secret == null || secret.isBlank()) {
            throw scope.child(name == null ? "tsigKey" : "tsigSecret")
                    .error("A TSIG key needs both a name and a secret.", "Copy both from the name server's key.");
        }
        if (name.length() > 253 || !name.matches("([\\w-]{1,63}\\.)*[\\w-]{1,63}\\.?")) {
            throw scope.child("tsigKey")
                    .error("The value is not a key's name.", "Write the name that the name server has for the key.");
        }
        // BIND writes long secrets with a space in them.
        String base64 = secret.replaceAll("\\s", "").replaceFirst("={1,2}$", "");
        if (!base64.matches("[A-Za-z0-9+/]+") || base64.length() % 4 == 1) {
            throw scope.child("tsigSecret")
                    .error("The value is not in Base64.", "Copy the key's secret, without its quotes.");
        }
        TsigAlgorithm algorithm = scope.choice("tsigAlgorithm", bean.getTsigAlgorithm(), TsigAlgorithm.HMAC_SHA256);
        return new AcmeDnsSettings.TsigKey(name, algorithm.name().replace('_', '-'), base64);
    }
}
