package dev.jsse.internal.provider;

import dev.jsse.internal.FipsJars;
import dev.jsse.internal.Jca;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.ContextSettings;
import java.lang.reflect.InvocationTargetException;
import java.security.Provider;
import java.security.Security;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Makes Conscrypt or BCJSSE from its jar when a context names it. Neither enters the JVM's list of providers. */
public final class TlsProviders {

    private static final String CONSCRYPT = "Conscrypt";
    private static final String BCJSSE = "BCJSSE";
    private static final ProviderAdapter STANDARD = new ProviderAdapter() {};
    private static final Map<String, Provider> MADE = new HashMap<>();

    private TlsProviders() {}

    /** A context that is not initialised yet. A provider that is registered under the name comes first. */
    public static SSLContext context(ContextSettings settings, String algorithm) {
        Provider unlisted = unlisted(settings.setting().child("provider"), settings.provider());
        return unlisted == null
                ? Jca.get(
                        settings.setting(),
                        "secureSocketProtocol",
                        "SSLContext",
                        algorithm,
                        settings.provider(),
                        SSLContext::getInstance)
                : Jca.from(
                        unlisted,
                        settings.setting().child("secureSocketProtocol"),
                        "SSLContext",
                        algorithm,
                        SSLContext::getInstance);
    }

    static ProviderAdapter adapter(Provider provider) {
        for (Class<?> type = provider.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(ConscryptAdapter.PROVIDER)) {
                return new ConscryptAdapter(provider, new ProviderApi(type.getClassLoader()));
            }
            if (type.getName().equals(BcjsseAdapter.PROVIDER)) {
                return new BcjsseAdapter(isMadeHere(provider), new ProviderApi(type.getClassLoader()));
            }
        }
        return STANDARD;
    }

    @SuppressWarnings("ReferenceEquality") // A provider is a map, and equals any other with the same services.
    private static synchronized boolean isMadeHere(Provider provider) {
        return MADE.get(provider.getName()) == provider;
    }

    private static @Nullable Provider unlisted(Setting setting, @Nullable String name) {
        if (name == null || Security.getProvider(name) != null) {
            return null;
        }
        for (String known : new String[] {CONSCRYPT, BCJSSE}) {
            if (known.equals(name)) {
                return made(setting, known);
            }
            if (known.equalsIgnoreCase(name)) {
                throw setting.error("No provider named '" + name + "' is installed.", "Write " + known + ".");
            }
        }
        return null;
    }

    private static synchronized Provider made(Setting setting, String name) {
        return MADE.computeIfAbsent(name, unused -> make(setting, name));
    }

    private static Provider make(Setting setting, String name) {
        boolean conscrypt = name.equals(CONSCRYPT);
        if (!conscrypt && FipsJars.arePresent()) {
            throw setting.error(
                    "No provider named 'BCJSSE' is installed, and one on Bouncy Castle's FIPS jars is not made here.",
                    "List it in the JVM's security properties, in the mode that you need.");
        }
        String jar = conscrypt ? "org.conscrypt:conscrypt-openjdk-uber" : "org.bouncycastle:bctls-jdk18on";
        ProviderApi library = ProviderApi.with(conscrypt ? ConscryptAdapter.PROVIDER : BcjsseAdapter.PROVIDER);
        if (library == null) {
            throw setting.error(
                    "No provider named '" + name + "' is installed, and its jar is not on the class path.",
                    "Add the dependency " + jar + ", or remove the setting.");
        }
        try {
            return conscrypt ? ConscryptAdapter.newProvider(library) : BcjsseAdapter.newProvider(library);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            Throwable cause = e instanceof InvocationTargetException ? Objects.requireNonNullElse(e.getCause(), e) : e;
            throw setting.error(
                    name + " is on the class path, but does not load (" + Text.printable(cause.toString()) + ").",
                    conscrypt
                            ? "Use a build of " + jar
                                    + " for this platform, and let it unpack its native code into java.io.tmpdir."
                            : "Give " + jar + " the same version as Bouncy Castle's other jars.",
                    cause);
        }
    }
}
