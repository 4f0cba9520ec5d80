package dev.jsse.internal.generation;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.identity.Curves;
import dev.jsse.internal.identity.KeyPurpose;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.format.ChainBuilder;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.trust.path.Pkix;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAKey;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Warns of faults in our own certificates that otherwise only a peer would find. */
public final class KeyWarnings {

    private static final int LEAST_RSA_BITS = 2048;
    private static final Pattern WEAK_SIGNATURE = Pattern.compile("(?i)(MD[245]|SHA-?1)with");
    private static final String ISSUER_ADDRESS = "1.3.6.1.5.5.7.1.1";
    private static final int DIGITAL_SIGNATURE = 0;
    private static final int KEY_ENCIPHERMENT = 2;

    private KeyWarnings() {}

    /** What is wrong on either side. */
    public static void aboutAll(LoadedMaterial generation, Warnings warnings) {
        boolean jdk = generation.context().getProvider().getName().equals("SunJSSE");
        KnownIssuers issuers = new KnownIssuers(generation);
        for (Identity identity : generation.identities().all()) {
            if (jdk && identity.leaf().getPublicKey() instanceof ECPublicKey key && !Curves.isUsual(key)) {
                warn(
                        identity,
                        "The key of %s is on a curve that the JDK's TLS can't use, so no handshake can present it."
                                + " Use P-256, P-384 or P-521.",
                        warnings);
            }
            aboutStrength(identity, warnings);
            aboutChain(identity, generation, issuers, warnings);
        }
    }

    public static void aboutClient(LoadedMaterial generation, Warnings warnings) {
        for (Identity identity : generation.identities().forClients()) {
            if (!KeyPurpose.CLIENT.isAllowedBy(identity.leaf())) {
                warn(
                        identity,
                        "The extended key usage of %s lacks clientAuth, so a server that asks this client for a"
                                + " certificate will refuse it. Public CAs no longer issue that usage: give the client"
                                + " a certificate from a private CA, or a context with no key.",
                        warnings);
            }
            aboutSigning(identity, warnings);
        }
    }

    public static void aboutServer(LoadedMaterial generation, Policy server, Warnings warnings) {
        for (Identity identity : generation.identities().forServers()) {
            if (!KeyPurpose.SERVER.isAllowedBy(identity.leaf())) {
                warn(
                        identity,
                        "The extended key usage of %s lacks serverAuth, so clients will refuse this server."
                                + " Have it issued for servers.",
                        warnings);
            }
            boolean onlyDecrypts = server.usableSuites().stream().allMatch(suite -> suite.startsWith("TLS_RSA_"));
            if (!onlyDecrypts || !Pkix.allows(identity.leaf(), KEY_ENCIPHERMENT)) {
                aboutSigning(identity, warnings);
            }
            String algorithm = identity.leaf().getPublicKey().getAlgorithm();
            if (!server.canUse(algorithm) && !algorithm.equals("DSA")) {
                warn(
                        identity,
                        "No enabled cipher suite can use the " + algorithm + " key of %s, so a server can't present"
                                + " it. Enable TLS 1.3 or a suite for that kind of key.",
                        warnings);
            }
        }
    }

    private static void aboutSigning(Identity identity, Warnings warnings) {
        if (!Pkix.allows(identity.leaf(), DIGITAL_SIGNATURE)) {
            warn(
                    identity,
                    "The key usage of %s lacks digitalSignature, which a handshake needs, so peers will refuse it."
                            + " Have it issued with that usage.",
                    warnings);
        }
    }

    private static void aboutStrength(Identity identity, Warnings warnings) {
        if (identity.leaf().getPublicKey().getAlgorithm().equals("DSA")) {
            warn(
                    identity,
                    "The key of %s is a DSA key, which TLS 1.3 and most peers can't use. Use an RSA or EC key.",
                    warnings);
        }
        for (X509Certificate link : identity.chain()) {
            PublicKey key = link.getPublicKey();
            if (key instanceof RSAKey rsa && rsa.getModulus().bitLength() < LEAST_RSA_BITS) {
                warnings.add(
                        identity.setting(),
                        "The RSA key of " + Certificates.subject(link) + " has "
                                + rsa.getModulus().bitLength() + " bits, which is too weak for many peers. Use one of "
                                + LEAST_RSA_BITS + " bits or more, or an EC key.");
            }
            // Nobody checks the signature of a root.
            if (!ChainBuilder.isSelfIssued(link)
                    && WEAK_SIGNATURE.matcher(link.getSigAlgName()).lookingAt()) {
                warnings.add(
                        identity.setting(),
                        "The certificate " + Certificates.subject(link) + " is signed with " + link.getSigAlgName()
                                + ", which is too weak for many peers. Have it issued again with SHA-256.");
            }
        }
    }

    /** A leaf on its own is whole if a root issued it. With a root that we don't know, that takes a guess. */
    private static void aboutChain(
            Identity identity, LoadedMaterial generation, KnownIssuers issuers, Warnings warnings) {
        List<X509Certificate> chain = identity.chain();
        X509Certificate top = chain.get(chain.size() - 1);
        if (ChainBuilder.isSelfIssued(top)) {
            return;
        }
        Optional<X509Certificate> intermediate = issuers.trustedIntermediate(top);
        boolean suspect = chain.size() == 1
                && (!generation.trust().configured().isEmpty() || top.getExtensionValue(ISSUER_ADDRESS) != null);
        if ((intermediate.isEmpty() && !suspect) || issuers.hasRoot(top)) {
            return;
        }
        warnings.add(
                identity.setting(),
                "The chain of " + Certificates.subject(identity.leaf()) + " lacks the issuer "
                        + Certificates.issuer(top)
                        + (intermediate.isPresent()
                                ? ", an intermediate CA. Nothing is sent from the trust store, so"
                                : ", which is no root that this context or the JVM trusts."
                                        + " If it is an intermediate CA,")
                        + " peers that trust only its root will refuse the chain."
                        + " Add that CA's certificate to the identity's own.");
    }

    /** The message has %s in place of the certificate's subject. */
    private static void warn(Identity identity, String message, Warnings warnings) {
        warnings.add(identity.setting(), message.replace("%s", Certificates.subject(identity.leaf())));
    }
}
