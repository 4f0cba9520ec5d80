package dev.jsse.internal.natives;

import dev.jsse.NativeCrypto;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.ContextSettings;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Signature;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the JVM's one choice of {@link NativeCrypto}. A library is touched only once a context needs it. */
public final class NativeLibraries {

    private static final Setting SETTING = Setting.property("ssl.native-crypto");
    private static final NativeLibrary CORRETTO = new NativeLibrary(
            "The Amazon Corretto Crypto Provider",
            "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider",
            Corretto::check);
    private static final NativeLibrary TCNATIVE =
            new NativeLibrary("Netty's tcnative", "io.netty.internal.tcnative.Library", NativeLibraries::checkTcnative);

    private static @Nullable NativeCrypto choice;

    private NativeLibraries() {}

    public static synchronized void choose(NativeCrypto chosen) {
        if (chosen == NativeCrypto.REQUIRED) {
            CORRETTO.require(SETTING);
            TCNATIVE.require(SETTING);
            if (!CORRETTO.isPresent() && !TCNATIVE.isPresent()) {
                throw SETTING.error(
                        "A native library is required, and none is on the class path.",
                        "Add software.amazon.cryptools:AmazonCorrettoCryptoProvider with this platform's classifier,"
                                + " or for Netty io.netty:netty-tcnative-boringssl-static, or choose auto.");
            }
        } else if (chosen == NativeCrypto.OFF) {
            Corretto.withdraw();
        }
        choice = chosen;
    }

    /** The provider that the JVM asks first for a handshake's arithmetic, in a few words. */
    public static String describe() {
        try {
            Provider first = Signature.getInstance("SHA256withECDSA").getProvider();
            return switch (first.getName()) {
                case "SunEC" -> "JDK";
                case Corretto.NAME -> "Corretto provider " + first.getVersionStr() + " (JVM-wide)";
                default -> first.getName();
            };
        } catch (NoSuchAlgorithmException e) {
            return "unknown";
        }
    }

    /** Whether Netty has a native engine. The first call loads it. */
    public static synchronized boolean hasTcnative() {
        return TCNATIVE.isUsable(SETTING);
    }

    /** Runs before a context loads, so that its keys are already the provider's own. */
    public static synchronized NativeCrypto prepare(ContextSettings settings) {
        NativeCrypto chosen = choice();
        if (chosen != NativeCrypto.OFF && settings.provider() == null && CORRETTO.isUsable(SETTING)) {
            Corretto.install(CORRETTO.type());
        }
        return chosen;
    }

    private static NativeCrypto choice() {
        NativeCrypto chosen = choice;
        if (chosen == null) {
            String written = System.getProperty(SETTING.path(), "auto").strip();
            chosen = Stream.of(NativeCrypto.values())
                    .filter(value -> value.name().equalsIgnoreCase(written))
                    .findFirst()
                    .orElseThrow(() -> SETTING.error(
                            "'" + Text.printable(written) + "' is not a known value.",
                            "Use one of [auto, required, off]."));
            choose(chosen);
        }
        return chosen;
    }

    private static void checkTcnative(Class<?> library) throws ReflectiveOperationException {
        Class.forName("io.netty.handler.ssl.OpenSsl", true, library.getClassLoader())
                .getMethod("ensureAvailability")
                .invoke(null);
    }
}
