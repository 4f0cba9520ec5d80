package dev.jsse.spring.boot.internal.tcnative;

import dev.jsse.ClientAuthentication;
import dev.jsse.OcspMode;
import dev.jsse.internal.Text;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.identity.Curves;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.CipherSuites;
import dev.jsse.internal.policy.DisabledAlgorithms;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.Selection;
import io.netty.handler.ssl.OpenSsl;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Maps a side's settings to BoringSSL, and finds those that need a fallback to the JDK's engine. */
final class NativePolicy {

    private static final List<String> GROUPS = List.of("x25519", "secp256r1", "secp384r1", "secp521r1");

    private final ContextSettings settings;
    private final Policy policy;
    private final boolean client;
    private final List<String> tls12Suites;
    private final List<String> protocols;
    private final List<String> suites;

    NativePolicy(DefaultTlsSide side) {
        this.settings = side.settings();
        this.policy = side.policy();
        this.client = policy.role() == Policy.Role.CLIENT;
        this.tls12Suites = policy.cipherSuites().stream()
                .filter(suite -> suite.contains("_WITH_"))
                .toList();
        boolean hasTls13Suite = policy.cipherSuites().stream().anyMatch(CipherSuites.TLS_1_3_SUITES::contains);
        this.protocols = policy.protocols().stream()
                .filter(protocol -> hasTls13Suite || !protocol.equals(CipherSuites.TLS_1_3))
                .toList();
        this.suites = Stream.concat(
                        protocols.contains(CipherSuites.TLS_1_3)
                                ? CipherSuites.TLS_1_3_SUITES.stream()
                                : Stream.empty(),
                        tls12Suites.stream().filter(OpenSsl::isCipherSuiteAvailable))
                .toList();
    }

    List<String> protocols() {
        return protocols;
    }

    /** The side's suites that BoringSSL has. */
    List<String> suites() {
        return suites;
    }

    /** Why the JDK's engine must serve this material, if it must. The text goes on from "because". */
    Optional<String> fallbackReason(LoadedMaterial generation) {
        return providers(generation)
                .or(this::jvmSettings)
                .or(this::negotiation)
                .or(this::suiteChoice)
                .or(this::trust)
                .or(() -> keys(generation.identities()));
    }

    private Optional<String> providers(LoadedMaterial generation) {
        String provider = generation.context().getProvider().getName();
        if (settings.provider() != null || !provider.equals("SunJSSE")) {
            return Optional.of("the provider " + provider + " was chosen");
        }
        if (settings.random() != null) {
            return Optional.of("tcnative can't use " + settings.setting().child("secureRandom"));
        }
        return OpenSsl.versionString().equals("BoringSSL")
                ? Optional.empty()
                : Optional.of("this tcnative is built on " + OpenSsl.versionString() + ", not BoringSSL");
    }

    private Optional<String> jvmSettings() {
        List<String> properties = client
                ? List.of("jdk.tls.namedGroups", "jdk.tls.client.SignatureSchemes")
                : List.of(
                        "jdk.tls.namedGroups",
                        "jdk.tls.server.SignatureSchemes",
                        "jdk.tls.server.enableStatusRequestExtension");

        return properties.stream()
                .filter(property -> System.getProperty(property) != null)
                .findFirst()
                .or(() -> Stream.concat(protocols.stream(), GROUPS.stream())
                        .filter(DisabledAlgorithms::forbids)
                        .findFirst()
                        .map(name -> "the ban on " + name + " in jdk.tls.disabledAlgorithms"))
                .map(setting -> "only the JDK keeps to " + setting);
    }

    private Optional<String> negotiation() {
        if (!List.of(CipherSuites.TLS_1_3, CipherSuites.TLS_1_2).containsAll(protocols)) {
            return Optional.of("a protocol older than TLS 1.2 is enabled");
        }
        if (!policy.signatureSchemes().isEmpty()) {
            return Optional.of("tcnative can't restrict signature schemes");
        }
        return policy.namedGroups().stream()
                .filter(group -> !GROUPS.contains(group))
                .findFirst()
                .map(group -> "tcnative can't be given the group " + group);
    }

    /** Defaults are the provider's, so they may shrink to BoringSSL's. What a user listed or included may not. */
    private Optional<String> suiteChoice() {
        Optional<Selection> chosen = (client
                        ? settings.client().policy()
                        : settings.server().policy())
                .suites().stream()
                        .filter(selection -> !(selection instanceof Selection.Filtered filter
                                && filter.include().isEmpty()))
                        .findFirst();
        boolean listed = chosen.filter(Selection.Listed.class::isInstance).isPresent();
        if (protocols.contains(CipherSuites.TLS_1_3)
                && (listed || !policy.cipherSuites().containsAll(CipherSuites.TLS_1_3_SUITES))) {
            return Optional.of("BoringSSL can neither restrict nor order the suites of TLS 1.3");
        }
        List<String> lacking =
                tls12Suites.stream().filter(suite -> !suites.contains(suite)).toList();
        if (chosen.isPresent() && protocols.contains(CipherSuites.TLS_1_2) && !lacking.isEmpty()) {
            return Optional.of("BoringSSL lacks " + Text.some(lacking) + " of "
                    + chosen.get().setting());
        }
        return lacking.size() == tls12Suites.size()
                ? Optional.of("tcnative needs one of its TLS 1.2 suites to be enabled")
                : Optional.empty();
    }

    private Optional<String> trust() {
        if (client && settings.trust().ocsp() != OcspMode.OFF) {
            return Optional.of("OCSP is on, and tcnative would not pass on all stapled answers");
        }
        return settings.trust().ready() != null && policy.clientAuthentication() != ClientAuthentication.NONE
                ? Optional.of("tcnative would ask a ready trust manager for its CAs only once")
                : Optional.empty();
    }

    private Optional<String> keys(Identities identities) {
        for (Identity identity : client ? identities.forClients() : identities.forServers()) {
            String key = "the key '" + identity.alias() + "'";
            PublicKey publicKey = identity.leaf().getPublicKey();
            if (!"PKCS#8".equals(identity.key().getFormat())) {
                return Optional.of(key + " can't leave its store");
            }
            if (!Curves.isUsual(publicKey)) {
                return Optional.of(key + " is neither RSA nor on the curve P-256, P-384 or P-521");
            }
            // Netty picks the kind of key by the TLS 1.2 suites, even for TLS 1.3.
            String marker = publicKey instanceof ECPublicKey ? "_ECDSA_" : "_RSA_";
            if (!client && suites.stream().noneMatch(suite -> suite.contains(marker))) {
                return Optional.of("tcnative needs an enabled TLS 1.2 suite for " + key);
            }
        }
        return !client && identities.hasSeveralKeyTypesForAName()
                ? Optional.of("one name has keys of several kinds, and tcnative does not choose by the client's suites")
                : Optional.empty();
    }
}
