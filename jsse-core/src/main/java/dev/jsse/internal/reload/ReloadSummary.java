package dev.jsse.internal.reload;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.generation.LoadedMaterial;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in one line what a reload changed. */
final class ReloadSummary {

    private static final int MAX_ITEMS = 5;

    private final LoadedMaterial before;
    private final LoadedMaterial after;
    private final List<String> changes = new ArrayList<>();

    private ReloadSummary(LoadedMaterial before, LoadedMaterial after) {
        this.before = before;
        this.after = after;
    }

    static String of(LoadedMaterial before, LoadedMaterial after) {
        ReloadSummary summary = new ReloadSummary(before, after);
        summary.compare("Identity", material -> chainLinks(material, 0, 1), ReloadSummary::describe);
        summary.compare(
                "Chain certificate", material -> chainLinks(material, 1, Integer.MAX_VALUE), ReloadSummary::describe);
        summary.compare("Trusted CA", ReloadSummary::anchors, ReloadSummary::describe);
        summary.compare("CRL", material -> material.trust().crls(), ReloadSummary::describe);
        summary.compare(
                "Revocations of an unfit CRL", material -> material.trust().unadoptedCrls(), ReloadSummary::describe);
        return summary.changes.isEmpty()
                ? "The certificates are the same, but their order or a key's handle changed."
                : String.join(" ", summary.changes);
    }

    private <T> void compare(String kind, Function<LoadedMaterial, List<T>> items, Function<T, String> describe) {
        List<T> old = items.apply(before);
        List<T> next = items.apply(after);
        list(kind + " added: ", next, new HashSet<>(old), describe);
        list(kind + " removed: ", old, new HashSet<>(next), describe);
    }

    private <T> void list(String label, List<T> items, Set<T> except, Function<T, String> describe) {
        List<T> changed =
                items.stream().filter(item -> !except.contains(item)).distinct().toList();
        if (!changed.isEmpty()) {
            changes.add(label
                    + changed.stream().limit(MAX_ITEMS).map(describe).collect(Collectors.joining(", "))
                    + (changed.size() > MAX_ITEMS ? " and " + (changed.size() - MAX_ITEMS) + " more." : "."));
        }
    }

    private static List<X509Certificate> chainLinks(LoadedMaterial material, int skip, int limit) {
        return material.identities().all().stream()
                .flatMap(identity -> identity.chain().stream().skip(skip).limit(limit))
                .toList();
    }

    /** The configured certificates, and the JVM's where they count. */
    private static List<X509Certificate> anchors(LoadedMaterial material) {
        return Stream.concat(
                        material.trust().configured().stream(),
                        Stream.of(material.trust().getAcceptedIssuers()))
                .toList();
    }

    private static String describe(X509Certificate certificate) {
        return Certificates.subject(certificate) + " (serial "
                + Text.printable(certificate.getSerialNumber().toString(16)) + ", expires "
                + certificate.getNotAfter().toInstant() + ")";
    }

    private static String describe(X509CRL crl) {
        Date next = crl.getNextUpdate();
        return "'" + Text.printable(crl.getIssuerX500Principal()) + "' (issued "
                + crl.getThisUpdate().toInstant() + (next == null ? "" : ", next update " + next.toInstant()) + ")";
    }
}
