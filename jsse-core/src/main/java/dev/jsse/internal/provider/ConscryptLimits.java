package dev.jsse.internal.provider;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.identity.Curves;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import dev.jsse.internal.settings.RandomSettings;
import dev.jsse.internal.settings.Selection;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** The settings that Conscrypt would take and then pass over. */
final class ConscryptLimits {

    private static final String OTHER_PROVIDER = "use the JDK's provider or BCJSSE.";

    /** Read once, as the JDK reads its bans. */
    private static final @Nullable Set<String> JDK_SUITES = jdkSuites();

    private ConscryptLimits() {}

    static void check(ContextSettings settings, Identities identities) {
        RandomSettings random = settings.random();
        if (random != null) {
            throw random.setting()
                    .error(
                            "Conscrypt draws on BoringSSL's randomness alone.",
                            "Remove the setting, or " + OTHER_PROVIDER);
        }
        for (PolicySettings side :
                List.of(settings.client().policy(), settings.server().policy())) {
            Selection.Listed schemes = side.signatureSchemes();
            if (schemes != null) {
                throw schemes.setting()
                        .error(
                                "Conscrypt can't restrict signature schemes.",
                                "Remove the setting, or " + OTHER_PROVIDER);
            }
        }
        for (String name : settings.client().sniHostNames()) {
            if (!name.contains(".") && !name.equalsIgnoreCase("localhost")) {
                throw settings.setting()
                        .child("clientParameters")
                        .child("sniHostNames")
                        .error(
                                "Conscrypt sends no server name without a dot, such as '" + name + "'.",
                                "Write a name that has one, or " + OTHER_PROVIDER);
            }
        }
        identities.all().forEach(ConscryptLimits::check);
    }

    private static void check(Identity identity) {
        PublicKey key = identity.leaf().getPublicKey();
        if (!Curves.isUsual(key)) {
            throw identity.setting()
                    .error(
                            "Conscrypt can't present the " + key.getAlgorithm() + " key '" + identity.alias() + "'.",
                            "Use a key that is RSA or on the curve P-256, P-384 or P-521, or " + OTHER_PROVIDER);
        }
    }

    /** Conscrypt does not read jdk.tls.disabledAlgorithms, and the JDK's own list leaves out what that forbids. */
    static List<String> allowedSuites(List<String> listed) {
        Set<String> allowed = JDK_SUITES;
        return allowed == null
                ? listed
                : listed.stream().filter(allowed::contains).toList();
    }

    private static @Nullable Set<String> jdkSuites() {
        try {
            SSLContext jdk = SSLContext.getInstance("TLS", "SunJSSE");
            jdk.init(new KeyManager[0], new TrustManager[0], null);
            return Set.copyOf(List.of(jdk.getSupportedSSLParameters().getCipherSuites()));
        } catch (GeneralSecurityException e) {
            // A JVM without the JDK's TLS has nothing that its bans would apply to.
            return null;
        }
    }

    /** Conscrypt takes protocols as a range, and enables all suites of TLS 1.3 whatever it is given. */
    static void checkLists(PolicySettings side, List<String> usable, List<String> suites, Warnings warnings) {
        List<String> all = List.of("TLSv1", "TLSv1.1", "TLSv1.2", CipherSuites.TLS_1_3);
        int[] ages = usable.stream().mapToInt(all::indexOf).sorted().toArray();
        if (ages[ages.length - 1] - ages[0] >= ages.length) {
            throw deciding(side, side.protocols().stream())
                    .error(
                            "Conscrypt can't leave out a protocol between two others, as " + usable + " does.",
                            "Enable TLSv1.3 and TLSv1.2.");
        }
        if (usable.contains(CipherSuites.TLS_1_3)) {
            checkNewSuites(side, suites, warnings);
        }
    }

    private static void checkNewSuites(PolicySettings side, List<String> suites, Warnings warnings) {
        List<String> missing = CipherSuites.TLS_1_3_SUITES.stream()
                .filter(suite -> !suites.contains(suite))
                .toList();
        if (!missing.isEmpty()) {
            throw deciding(side, side.suites().stream())
                    .error(
                            "Conscrypt can't restrict the suites of TLS 1.3, and would go on accepting "
                                    + Text.some(missing) + ".",
                            "Allow all three here and in jdk.tls.disabledAlgorithms, turn TLSv1.3 off, or "
                                    + OTHER_PROVIDER);
        }
        Optional<Selection> first = side.suites().stream().findFirst();
        if (first.isPresent() && first.get() instanceof Selection.Listed listed) {
            warnings.add(
                    listed.setting(),
                    "Conscrypt orders the suites of TLS 1.3 itself, so this list's order holds only for TLS 1.2.");
        }
    }

    private static Setting deciding(PolicySettings side, Stream<Selection> selections) {
        return selections.findFirst().map(Selection::setting).orElse(side.setting());
    }
}
