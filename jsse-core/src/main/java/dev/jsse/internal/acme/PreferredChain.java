package dev.jsse.internal.acme;

import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AcmeSettings;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.shredzone.acme4j.Certificate;
import org.shredzone.acme4j.exception.AcmeException;

/** Chooses among the chains that a CA offers for one certificate. */
final class PreferredChain {

    private static final int MAX_ALTERNATES = 10;

    private PreferredChain() {}

    /** Falls back to the CA's default, because a CA retires chains and renewal must go on. */
    static List<X509Certificate> choose(Certificate downloaded, AcmeSettings settings, CaPoller poller)
            throws InterruptedException {
        String wanted = settings.preferredChain();
        if (wanted == null) {
            return downloaded.getCertificateChain();
        }
        List<String> offered = new ArrayList<>();
        for (Certificate candidate : Stream.concat(
                        Stream.of(downloaded),
                        downloaded.getAlternateCertificates().stream().limit(MAX_ALTERNATES))
                .toList()) {
            try {
                poller.retrying(candidate::download);
                String issuer = topIssuer(candidate.getCertificateChain());
                if (issuer.equals(wanted)) {
                    return candidate.getCertificateChain();
                }
                offered.add(issuer);
            } catch (AcmeException | RuntimeException e) {
                offered.add("one that can't be downloaded");
            }
        }
        AcmeLog.warn(
                settings,
                "The CA has no chain up to '" + Text.printable(wanted) + "', so its default is used. It offers "
                        + Text.some(offered) + ". Fix: Correct or remove "
                        + settings.setting().child("preferredChain") + ".");
        return downloaded.getCertificateChain();
    }

    private static String topIssuer(List<X509Certificate> chain) {
        X500Name issuer = X500Name.getInstance(
                chain.get(chain.size() - 1).getIssuerX500Principal().getEncoded());
        return Stream.of(issuer.getRDNs(BCStyle.CN))
                .map(name -> ((ASN1String) name.getFirst().getValue()).getString())
                .findFirst()
                .orElse("");
    }
}
