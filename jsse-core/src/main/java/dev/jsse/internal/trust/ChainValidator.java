package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Jca;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.crl.Crl;
import dev.jsse.internal.trust.crl.CrlChecks;
import dev.jsse.internal.trust.ocsp.OcspClient;
import dev.jsse.internal.trust.path.CaHierarchy;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.CertificateException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** The trusted certificates and CRLs of one load, and the check of a chain against them. */
public final class ChainValidator extends PeerTrustManager {

    private final TrustSettings settings;
    private final X509TrustManager validator;
    private final Anchors stored;
    private final List<X509Certificate> configured;
    private final CaHierarchy hierarchy;
    private final CrlChecks crlChecks;
    private final OcspClient ocsp;
    private final PathChecks pathChecks;
    private final @Nullable AnchorIndex index;
    private final boolean trustsNobody;
    private final @Nullable String jvmStoreProblem;

    /** The validator of the configured stores alone, where the JVM's CAs vouch only for servers. */
    private final @Nullable X509TrustManager clientValidator;

    private ChainValidator(
            TrustSettings settings,
            X509TrustManager validator,
            Anchors stored,
            Function<CaHierarchy, CrlChecks> crls,
            OcspClient ocsp,
            Warnings warnings) {
        this.settings = settings;
        this.ocsp = ocsp;
        this.validator = validator;
        this.stored = stored;
        this.configured = stored.all();
        List<X509Certificate> anchors = settings.ready() == null ? List.of(getAcceptedIssuers()) : List.of();
        this.trustsNobody = settings.ready() == null && isValidatedByJdk() && anchors.isEmpty();
        this.jvmStoreProblem = settings.defaultTrust() && anchors.isEmpty() ? JvmTrustStore.problem() : null;
        this.clientValidator =
                settings.hasServerOnlyCas() ? validator(settings, MemoryKeyStore.ofTrusted(configured)) : null;
        this.hierarchy = new CaHierarchy(anchors);
        this.index = isValidatedByJdk() && anchors.size() > AnchorIndex.FEW
                ? new AnchorIndex(hierarchy, named -> validator(settings, MemoryKeyStore.ofTrusted(named)))
                : null;
        this.crlChecks = crls.apply(hierarchy);
        crlChecks.report(warnings, Instant.now());
        RevocationChecker revocation = new RevocationChecker(settings, crlChecks.index(), ocsp, hierarchy);
        revocation.reportIntermediates(configured, warnings);
        this.pathChecks = new PathChecks(settings, hierarchy, revocation);
    }

    public static ChainValidator load(TrustSettings settings, ResourceSnapshot inputs, Warnings warnings) {
        return load(settings, inputs, Parts.first(), null, warnings);
    }

    /** At a reload, the trust in use supplies the parts that fail. */
    public static ChainValidator load(
            TrustSettings settings,
            ResourceSnapshot inputs,
            Parts parts,
            @Nullable ChainValidator inUse,
            Warnings warnings) {
        TrustMaterial material =
                TrustMaterial.read(settings, inputs, parts, inUse == null ? List.of() : inUse.configured, warnings);
        Function<CaHierarchy, CrlChecks> crls = hierarchy -> CrlChecks.of(
                settings.setting(), material.crls(), hierarchy, inUse == null ? null : inUse.crlChecks, parts);
        OcspClient ocsp = inUse == null ? new OcspClient() : inUse.ocsp.next();
        Anchors configured = material.anchors();
        X509TrustManager ready = settings.ready();
        if (ready != null) {
            return new ChainValidator(settings, ready, configured, crls, ocsp, warnings);
        }
        if (configured.all().isEmpty() && !settings.defaultTrust()) {
            warnings.add(settings.setting(), "All trust stores and sources are empty, so nobody is trusted.");
        }
        if (settings.stores().isEmpty()) {
            X509TrustManager jvm =
                    parts.loadOr(() -> jvmAlone(settings, inUse), () -> Objects.requireNonNull(inUse).validator);
            return new ChainValidator(settings, jvm, configured, crls, ocsp, warnings);
        }
        Set<X509Certificate> anchors = new LinkedHashSet<>(configured.all());
        if (settings.defaultTrust()) {
            Setting setting = settings.setting().child("includeDefaultTrust");
            anchors.addAll(parts.load(
                    setting,
                    unused -> {
                        JvmTrustStore.require(setting);
                        return List.of(validator(settings, null).getAcceptedIssuers());
                    },
                    List.of()));
        }
        return new ChainValidator(
                settings, validator(settings, MemoryKeyStore.ofTrusted(anchors)), configured, crls, ocsp, warnings);
    }

    private static X509TrustManager jvmAlone(TrustSettings settings, @Nullable ChainValidator inUse) {
        // A missing store is no error yet, because a server that asks for no certificate never uses it.
        X509TrustManager jvm =
                validator(settings, JvmTrustStore.problem() == null ? null : MemoryKeyStore.ofTrusted(List.of()));
        if (inUse != null && inUse.getAcceptedIssuers().length > 0 && jvm.getAcceptedIssuers().length == 0) {
            throw settings.setting()
                    .error(
                            "The JVM's default trust store now holds no certificate.",
                            "Check the file that javax.net.ssl.trustStore names, and its password.");
        }
        return jvm;
    }

    /** The ready trust manager if there is one, else this. */
    public X509TrustManager manager() {
        return Objects.requireNonNullElse(settings.ready(), this);
    }

    /** The certificates from the configured stores, without the JVM's. */
    public List<X509Certificate> configured() {
        return configured;
    }

    /** Whether some CAs vouch only for the SPIFFE IDs of their trust domain. */
    public boolean hasTrustDomains() {
        return !stored.domains().isEmpty();
    }

    boolean isFederated(X509Certificate leaf) {
        return stored.isFederated(leaf);
    }

    /** The configured CRLs, and those that lie in the trust stores. */
    public List<X509CRL> crls() {
        return crlChecks.crls().stream().map(Crl::crl).toList();
    }

    /** The CRLs that were not adopted for their dates, of which only the revocations count. */
    public List<X509CRL> unadoptedCrls() {
        return crlChecks.unadopted().stream().map(Crl::crl).toList();
    }

    /** The JVM's CAs are compared too, where they count. A ready manager is the same one in each load. */
    public boolean hasSameMaterial(ChainValidator other) {
        return stored.equals(other.stored)
                && crlChecks.hasSameCrls(other.crlChecks)
                && (!settings.defaultTrust() || anchorSet().equals(other.anchorSet()));
    }

    private Set<X509Certificate> anchorSet() {
        return Set.copyOf(List.of(getAcceptedIssuers()));
    }

    /** The CAs for which there are CRLs, but no current one. */
    public Set<X500Principal> staleCrlIssuers(Instant now) {
        return crlChecks.staleIssuers(now);
    }

    /** Whether the JDK validates the chains, and so can be relied on to check host names too. */
    boolean isValidatedByJdk() {
        return validator.getClass().getModule().equals(SSLContext.class.getModule());
    }

    @Override
    void check(Peer peer) throws CertificateException {
        admit(peer);
    }

    /** Checks the chain, and returns what the verdict rests on. */
    AdmittedPeer admit(Peer peer) throws CertificateException {
        if (jvmStoreProblem != null) {
            throw peer.refusal(Reason.UNTRUSTED, "is not trusted. " + jvmStoreProblem, null);
        }
        if (configured.isEmpty()
                && !settings.stores().isEmpty()
                && (!settings.defaultTrust() || (!peer.server() && clientValidator != null))) {
            throw peer.refusal(
                    Reason.UNTRUSTED,
                    "is not trusted: " + settings.setting() + " has no trusted certificate in its stores or sources.",
                    null);
        }
        if (trustsNobody) {
            throw peer.untrusted(
                    "the JVM's default trust store has no certificate.",
                    "Check the javax.net.ssl.trustStore system properties, or name a store in " + settings.setting()
                            + ".",
                    null);
        }
        X509TrustManager narrower = peer.server() ? null : clientValidator;
        try {
            if (narrower != null) {
                peer.passTo(narrower);
            } else if (index == null || !index.accepts(peer)) {
                peer.passTo(validator);
            }
        } catch (CertificateException e) {
            throw explain(peer, e);
        }
        if (settings.ready() != null && !NameConstraints.allowFinalDots(peer)) {
            throw peer.refusal(Reason.INVALID, "has a name that the name constraints of its CA do not allow.", null);
        }
        return hasTrustDomains() ? admitInTrustDomain(peer) : pathChecks.check(peer);
    }

    /** The validator has accepted a path to some anchor. There must be one to an anchor that may vouch for this ID. */
    private AdmittedPeer admitInTrustDomain(Peer peer) throws PeerRefusedException {
        try {
            return pathChecks.check(peer, anchorsFor(peer), Instant.now(), null);
        } catch (PeerRefusedException e) {
            if (e.getReason() != Reason.UNTRUSTED) {
                throw e;
            }
            List<String> uris = Certificates.uriNames(peer.leaf());
            throw peer.refusal(
                    Reason.UNTRUSTED,
                    (uris.isEmpty() ? "has no SPIFFE ID" : "claims " + Text.some(uris))
                            + ", and its CA can't vouch for that. A SPIFFE trust domain's bundle vouches only for a"
                            + " workload with one ID of that domain, and no other CA does.",
                    e);
        }
    }

    /** Throws if the trust in a peer that was admitted earlier is withdrawn. Returns when its OCSP answers run out. */
    Instant recheck(Peer peer, Recheck terms, ChainValidator admitting) throws PeerRefusedException {
        List<X509Certificate> anchors = anchorsFor(peer);
        try {
            return pathChecks.check(peer, anchors, terms.validAt(peer), terms).answersEnd();
        } catch (PeerRefusedException e) {
            if (e.getReason() != Reason.UNTRUSTED && e.getReason() != Reason.VALIDITY) {
                throw e;
            }
            // Another validator may admit a chain that has no path here, so the lack of one needs a removed anchor too.
            List<X509Certificate> before = admitting.anchorsFor(peer);
            boolean kept = before.isEmpty()
                    ? admitting.hierarchy.all().stream().allMatch(hierarchy::contains)
                    : anchors.containsAll(before);
            if (kept) {
                return Instant.MAX;
            }
            throw peer.refusal(Reason.UNTRUSTED, "is no longer trusted: " + describe() + ".", null);
        }
    }

    private List<X509Certificate> anchorsFor(Peer peer) {
        List<X509Certificate> named = pathChecks.anchorsFor(peer);
        if (hasTrustDomains()) {
            named = named.stream().filter(stored.vouchingFor(peer.leaf())).toList();
        }
        return peer.server() || clientValidator == null
                ? named
                : named.stream().filter(configured::contains).toList();
    }

    boolean usesOcsp() {
        return pathChecks.usesOcsp();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return Objects.requireNonNullElse(validator.getAcceptedIssuers(), new X509Certificate[0]);
    }

    /** The CAs that may vouch for a client. */
    X509Certificate[] clientIssuers() {
        return clientValidator == null ? getAcceptedIssuers() : configured.toArray(new X509Certificate[0]);
    }

    private PeerRefusedException explain(Peer peer, CertificateException failure) {
        if (!peer.server() && clientValidator != null) {
            return ChainRefusals.explain(
                    peer,
                    failure,
                    new CaHierarchy(configured),
                    settings.setting() + " trusts only " + describeStores() + " for clients (the JVM's default CAs"
                            + " count for them only with " + settings.setting().spell("allowedPeers") + " or pins)",
                    settings.setting());
        }
        CaHierarchy known = settings.ready() == null ? hierarchy : new CaHierarchy(List.of(getAcceptedIssuers()));
        PeerRefusedException refusal = ChainRefusals.explain(peer, failure, known, describe(), settings.setting());
        return refusal.getReason() == Reason.UNTRUSTED && needsOnlyJvmCas(peer)
                ? RefusalFix.set(
                        refusal,
                        "The JVM's default CAs would accept it: to trust them too, set "
                                + settings.setting().child("includeDefaultTrust") + " to true.",
                        failure)
                : refusal;
    }

    /** Whether the JVM's CAs, which are not trusted here, would accept a server's chain. */
    private boolean needsOnlyJvmCas(Peer peer) {
        if (!peer.server() || settings.defaultTrust() || settings.ready() != null || JvmTrustStore.problem() != null) {
            return false;
        }
        try {
            validator(settings, null).checkServerTrusted(peer.chain().toArray(new X509Certificate[0]), peer.authType());
            return true;
        } catch (CertificateException | RuntimeException refusedOrUnreadable) {
            return false;
        }
    }

    private String describeStores() {
        return Text.some(configured.stream()
                .map(X509Certificate::getSubjectX500Principal)
                .toList());
    }

    private String describe() {
        if (settings.ready() != null) {
            return settings.setting().child("trustManager") + " decides whom to trust";
        }
        String stores = describeStores();
        return settings.setting() + " trusts "
                + (configured.isEmpty()
                        ? settings.defaultTrust() ? "the JVM's default CAs" : "nobody"
                        : settings.defaultTrust() ? "the JVM's default CAs and " + stores : "only " + stores);
    }

    /** With no store the factory reads the JVM's default one. */
    private static X509TrustManager validator(TrustSettings settings, @Nullable KeyStore anchors) {
        String algorithm =
                Objects.requireNonNullElseGet(settings.algorithm(), TrustManagerFactory::getDefaultAlgorithm);
        TrustManagerFactory factory = Jca.get(
                settings.setting(),
                "algorithm",
                "TrustManagerFactory",
                algorithm,
                settings.provider(),
                TrustManagerFactory::getInstance);
        try {
            factory.init(anchors);
        } catch (KeyStoreException | RuntimeException e) {
            throw anchors == null
                    ? settings.setting()
                            .error(
                                    "The " + algorithm + " trust manager can't load the JVM's default trust.",
                                    "Name a store here, or set the system properties javax.net.ssl.trustStore,"
                                            + " javax.net.ssl.trustStoreType and javax.net.ssl.trustStorePassword to"
                                            + " fit. A FIPS provider that comes first needs the type JKS, or the"
                                            + " password, for the JDK's own cacerts.",
                                    e)
                    : settings.setting()
                            .error(
                                    "The " + algorithm + " trust manager can't load the certificates.",
                                    "Use the algorithm PKIX, or another provider.",
                                    e);
        }
        for (TrustManager manager : factory.getTrustManagers()) {
            if (manager instanceof X509TrustManager x509) {
                return x509;
            }
        }
        throw settings.setting()
                .child("algorithm")
                .error("The " + algorithm + " trust manager can't validate certificates.", "Use PKIX.");
    }
}
