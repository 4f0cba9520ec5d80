package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.CipherSuites;
import java.security.interfaces.ECPublicKey;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Compares a client's hello with what the server allows, to find the list in which they have nothing in common. */
record NegotiationMismatches(LocalCapabilities local, FailureEvidence evidence, ClientHello hello) {

    private static final String NARROWED = "the application or its library has narrowed this connection to";
    private static final String USUAL_GROUPS =
            "x25519,secp256r1,secp384r1,secp521r1,x448,ffdhe2048,ffdhe3072,ffdhe4096,ffdhe6144,ffdhe8192";

    Optional<FailureExplanation> find() {
        // The names sort by age.
        Optional<String> protocol = common(
                        hello.protocols(), List.of(evidence.parameters().getProtocols()))
                .stream()
                .filter(this::hasSuite)
                .max(Comparator.naturalOrder());
        if (protocol.isEmpty()) {
            return Optional.of(noProtocol());
        }
        // With no complaint from the provider, a name that we don't know may well have matched.
        return evidence.messages().isEmpty() ? Optional.empty() : findForProtocol(protocol.get());
    }

    private Optional<FailureExplanation> findForProtocol(String protocol) {
        List<String> offered = usable(hello.suites(), protocol);
        List<String> shared = common(offered, List.of(evidence.parameters().getCipherSuites()));
        boolean keyless = evidence.presented() == null;
        // Some providers choose a key first. A suite of ours whose code we don't know may have matched then.
        boolean certain = keyless
                || offered.stream().noneMatch(NegotiationMismatches::isUnknown)
                || Stream.of(evidence.parameters().getCipherSuites()).allMatch(IanaNames::hasSuite);
        if (shared.isEmpty()) {
            return certain ? Optional.of(noSuite(protocol, offered)) : Optional.empty();
        }
        List<String> fitting = shared.stream()
                .filter(suite -> local.keys().stream().anyMatch(key -> CipherSuites.canUse(suite, algorithm(key))))
                .toList();
        if (fitting.isEmpty() && certain) {
            return Optional.of(noKeyForSuites(shared));
        }
        boolean needsGroup =
                protocol.equals(CipherSuites.TLS_1_3) || fitting.stream().allMatch(suite -> suite.contains("_ECDHE_"));
        if (needsGroup && !hello.groups().isEmpty()) {
            Optional<FailureExplanation> finding =
                    noGroup().or(() -> protocol.equals(CipherSuites.TLS_1_3) ? Optional.empty() : noCurve());
            if (finding.isPresent()) {
                return finding;
            }
        }
        return keyless && evidence.keyRequest() != null ? Optional.of(noKeyForSchemes()) : noScheme();
    }

    private FailureExplanation noProtocol() {
        List<String> allowed = local.policy().protocols();
        boolean ours = common(hello.protocols(), allowed).isEmpty();
        List<String> enabled = List.of(evidence.parameters().getProtocols());
        List<String> suiteless = common(hello.protocols(), enabled);
        if (!suiteless.isEmpty()) {
            return new FailureExplanation(
                    Reason.NO_SHARED_PROTOCOL,
                    offered(hello.protocols()) + local.suiteSource() + " no suite for " + Text.some(suiteless) + ".",
                    "Update the client, or allow a suite of its version in " + local.suiteSetting() + ".");
        }
        return new FailureExplanation(
                Reason.NO_SHARED_PROTOCOL,
                offered(hello.protocols()) + (ours ? local.protocolSource() : NARROWED) + " "
                        + Text.some(ours ? allowed : enabled) + ".",
                ours
                        ? "Update the client, or allow its version in " + local.protocolSetting() + "."
                        : "Remove the code or the library's setting that sets the protocols.");
    }

    private FailureExplanation noSuite(String protocol, List<String> offered) {
        List<String> allowed = usable(local.policy().cipherSuites(), protocol);
        boolean ours = common(offered, allowed).isEmpty();
        List<String> listed =
                ours ? allowed : usable(List.of(evidence.parameters().getCipherSuites()), protocol);
        return new FailureExplanation(
                Reason.NO_SHARED_SUITE,
                "For " + protocol + " the client offered " + Text.some(offered) + ", and "
                        + (ours ? local.suiteSource() : NARROWED) + " " + Text.some(listed) + ".",
                ours
                        ? "Enable one of ours in the client, or one of its suites in " + local.suiteSetting() + "."
                        : "Remove the code or the library's setting that sets the suites.");
    }

    private FailureExplanation noKeyForSuites(List<String> shared) {
        return new FailureExplanation(
                Reason.NO_SHARED_SUITE,
                offered(hello.suites()) + "those that we share, " + Text.some(shared)
                        + ", need another kind of key than " + keys() + ".",
                "Enable TLS 1.3 or a suite for our kind of key at both ends (here in " + local.suiteSetting()
                        + "), or add a key of the other kind to " + local.setting("keyManagers") + ".");
    }

    private FailureExplanation noKeyForSchemes() {
        String name = hello.serverName() == null ? "" : " for the name '" + Text.printable(hello.serverName()) + "'";
        return new FailureExplanation(
                Reason.NO_SHARED_SUITE,
                "The client offered the suites " + Text.some(hello.suites()) + " and the signature schemes "
                        + Text.some(hello.signatureSchemes()) + ", and we have no key" + name + " that fits them among "
                        + keys() + ".",
                "Let the client accept our kind of key, or add a key that it accepts to " + local.setting("keyManagers")
                        + ".");
    }

    private Optional<FailureExplanation> noScheme() {
        List<String> offered = hello.signatureSchemes();
        List<String> allowed = local.policy().signatureSchemes();
        if (offered.isEmpty() || fitsAKey(allowed.isEmpty() ? offered : common(offered, allowed))) {
            return Optional.empty();
        }
        if (!fitsAKey(offered)) {
            return Optional.of(noKeyForSchemes());
        }
        return Optional.of(new FailureExplanation(
                Reason.NO_SHARED_SUITE,
                "The client offered the signature schemes " + Text.some(offered) + ", and "
                        + local.schemeSetting() + " allows " + Text.some(allowed)
                        + ". None in both lists fits a key of "
                        + keys() + ".",
                "Enable one of ours in the client, or one of its schemes in " + local.schemeSetting() + "."));
    }

    /** A scheme's name begins as its key's algorithm does: rsa, ecdsa, ed25519, dsa. */
    private boolean fitsAKey(List<String> schemes) {
        return schemes.stream()
                .anyMatch(scheme -> isUnknown(scheme)
                        || local.keys().stream().anyMatch(key -> scheme.regionMatches(true, 0, algorithm(key), 0, 2)));
    }

    private Optional<FailureExplanation> noGroup() {
        List<String> configured = local.policy().namedGroups();
        String jvm = System.getProperty("jdk.tls.namedGroups");
        List<String> allowed = !configured.isEmpty() ? configured : Text.items(jvm == null ? USUAL_GROUPS : jvm);
        // A provider may have more than the usual groups. It has agreed on one if the client goes on after its hello.
        if (!common(hello.groups(), allowed).isEmpty()
                || (configured.isEmpty() && evidence.received().goesOnAfterHello())) {
            return Optional.empty();
        }
        String source = !configured.isEmpty()
                ? local.groupSetting() + " allows "
                : jvm != null ? "jdk.tls.namedGroups allows " : "the provider took none of them; the usual ones are ";
        return Optional.of(new FailureExplanation(
                Reason.NO_SHARED_GROUP,
                "The client offered the groups " + Text.some(hello.groups()) + ", and " + source + Text.some(allowed)
                        + ".",
                "Enable one of ours in the client, or one of its groups in " + local.groupSetting() + "."));
    }

    /** Up to TLS 1.2, the client's groups also limit the curve of the certificate. */
    private Optional<FailureExplanation> noCurve() {
        boolean excluded = local.keys().stream()
                .allMatch(key -> key.leaf().getPublicKey() instanceof ECPublicKey ec
                        && !hello.groups()
                                .contains("secp" + ec.getParams().getOrder().bitLength() + "r1"));
        return excluded
                ? Optional.of(new FailureExplanation(
                        Reason.NO_SHARED_GROUP,
                        "The client offered the groups " + Text.some(hello.groups())
                                + ", which under TLS 1.2 must include the curve of " + keys() + ".",
                        "Enable that curve or TLS 1.3 in the client."))
                : Optional.empty();
    }

    private boolean hasSuite(String protocol) {
        return !usable(List.of(evidence.parameters().getCipherSuites()), protocol)
                .isEmpty();
    }

    private String keys() {
        return "ours, "
                + Text.some(local.keys().stream()
                        .map(key -> algorithm(key) + " for " + Certificates.subject(key.leaf()))
                        .toList());
    }

    private static String algorithm(Identity key) {
        return key.leaf().getPublicKey().getAlgorithm();
    }

    private static String offered(List<String> names) {
        return "The client offered " + Text.some(names) + ", and ";
    }

    /** A code with no name may be for any protocol. */
    private static List<String> usable(List<String> suites, String protocol) {
        return suites.stream()
                .filter(suite -> isUnknown(suite) || CipherSuites.worksWith(suite, protocol))
                .toList();
    }

    private static boolean isUnknown(String name) {
        return name.startsWith("0x");
    }

    private static List<String> common(List<String> theirs, List<String> ours) {
        return ours.stream()
                .filter(name -> theirs.stream().anyMatch(name::equalsIgnoreCase))
                .toList();
    }
}
