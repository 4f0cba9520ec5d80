package dev.jsse.internal.settings;

import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeDnsProvider;
import dev.jsse.internal.Setting;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of {@link AcmeDnsParameters}. It has a server or a provider, and its addresses are unresolved. */
public record AcmeDnsSettings(
        Setting setting,
        @Nullable InetSocketAddress server,
        @Nullable TsigKey tsigKey,
        @Nullable AcmeDnsProvider provider,
        List<InetSocketAddress> resolvers) {

    public static final int DEFAULT_PORT = 53;

    /** The secret is in Base64. */
    public record TsigKey(String name, String algorithm, String secret) {

        @Override
        public String toString() {
            return name + " (" + algorithm + ")";
        }
    }
}
