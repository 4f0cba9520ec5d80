package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.lang.ref.SoftReference;
import java.security.cert.X509CRL;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * A CRL at a URL. A load reads what the last {@link #refresh} brought, so that a slow server holds up no reload.
 */
public final class CrlDownload implements Resource {

    private static final Duration SHORTEST_WAIT = Duration.ofMillis(250);
    private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(1);

    /** A CA may revoke, and publish again, long before the next update. */
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);

    /** The body is held softly, since it may be large and can be fetched again. */
    private record Content(SoftReference<byte[]> body, String digest, Map<String, String> conditions) {}

    /** Not the exception, whose stack trace would hold its callers' classes. */
    private record Failure(String problem, String fix) {}

    private record State(
            @Nullable Content content, @Nullable Failure failure, Instant time) {}

    /** What identifies a CRL well enough to tell whether it was adopted. */
    private record Edition(X500Principal issuer, Instant thisUpdate, Instant nextUpdate) {

        static Set<Edition> of(List<X509CRL> crls) {
            return crls.stream()
                    .map(crl -> {
                        Date next = crl.getNextUpdate();
                        return new Edition(
                                crl.getIssuerX500Principal(),
                                crl.getThisUpdate().toInstant(),
                                next == null ? Instant.EPOCH : next.toInstant());
                    })
                    .collect(Collectors.toSet());
        }
    }

    private final UrlResource source;
    private volatile State state = new State(null, null, Instant.EPOCH);
    private volatile Duration backoff = SHORTEST_WAIT;

    /** Empty until the newest content has been parsed. */
    private volatile Set<Edition> offered = Set.of();

    /** Only these dates count, because the others have not been verified. */
    private volatile Set<Edition> adopted = Set.of();

    CrlDownload(UrlResource source) {
        this.source = source;
    }

    @Override
    public ResourceOrigin origin() {
        return source.origin();
    }

    @Override
    public List<Document> read(Warnings warnings) {
        State last = state;
        byte[] body = last.content() == null ? null : last.content().body().get();
        if (body == null && last.failure() == null) {
            body = fetch(null);
            last = state;
        }
        if (last.failure() != null) {
            throw origin().setting()
                    .error(last.failure().problem(), last.failure().fix());
        }
        return List.of(new Document(origin(), null, Objects.requireNonNull(body)));
    }

    /** Makes the first download, so that {@link #version} describes it. */
    public void fetchIfNew() {
        if (version().isEmpty()) {
            fetch(null);
        }
    }

    /** Changes whenever {@link #read} would give another result. */
    public String version() {
        State last = state;
        return last.failure() != null
                ? last.failure().problem()
                : last.content() != null ? last.content().digest() : "";
    }

    /** Asks the server whether the CRL has changed. A failure is thrown by the next {@link #read}. */
    public synchronized void refresh() {
        Duration doubled = backoff.multipliedBy(2);
        backoff = isInOrder(Instant.now()) ? SHORTEST_WAIT : min(doubled, LONGEST_BACKOFF);
        fetch(state.content());
    }

    /** Returns the body, unless the fetch failed or the known content is still current. */
    private synchronized byte @Nullable [] fetch(@Nullable Content known) {
        Content before = state.content();
        try {
            UrlResource.Response response = source.fetch(known == null ? Map.of() : known.conditions());
            Content content = response == null
                    ? known
                    : new Content(
                            new SoftReference<>(response.body()),
                            HexFormat.of().formatHex(Certificates.sha256(response.body())),
                            response.conditions());
            if (before != null && content != null && !before.digest().equals(content.digest())) {
                offered = Set.of();
            }
            state = new State(content, null, Instant.now());
            return response == null ? null : response.body();
        } catch (TlsConfigurationException e) {
            state = new State(before, new Failure(e.getProblem(), e.getFix()), Instant.now());
            return null;
        }
    }

    /** Notes what the content holds. Refuses an older CRL, by which a cache or an attacker would undo revocations. */
    public void offer(List<X509CRL> crls) {
        Set<Edition> editions = Edition.of(crls);
        Instant now = Instant.now();
        for (Edition inUse : adopted) {
            List<Edition> successors = editions.stream()
                    .filter(edition -> edition.issuer().equals(inUse.issuer()))
                    .toList();
            if (!successors.isEmpty()
                    && inUse.thisUpdate().isBefore(now)
                    && successors.stream()
                            .allMatch(edition -> edition.thisUpdate().isBefore(inUse.thisUpdate()))) {
                throw origin().error(
                                "has a CRL of '" + Text.printable(inUse.issuer())
                                        + "' that is older than the one in use.",
                                "Check the server, and any cache in front of it.");
            }
        }
        offered = editions;
    }

    /** Is told the context's CRLs after each load. */
    public void noteInUse(List<X509CRL> crls) {
        Set<Edition> editions = offered;
        if (!editions.isEmpty() && Edition.of(crls).containsAll(editions)) {
            adopted = editions;
        }
    }

    /** When half of the CRL's remaining life has passed, or sooner while something is wrong. */
    public Instant refreshDue() {
        Instant last = state.time();
        Duration wait = isInOrder(last) ? LONGEST_WAIT : backoff;
        for (Edition edition : adopted) {
            if (edition.nextUpdate().isAfter(last)) {
                wait = min(wait, Duration.between(last, edition.nextUpdate()).dividedBy(2));
            }
        }
        return last.plus(wait.compareTo(SHORTEST_WAIT) < 0 ? SHORTEST_WAIT : wait);
    }

    private boolean isInOrder(Instant time) {
        return state.failure() == null
                && offered.equals(adopted)
                && adopted.stream().allMatch(edition -> edition.nextUpdate().isAfter(time));
    }

    private static Duration min(Duration first, Duration second) {
        return first.compareTo(second) < 0 ? first : second;
    }

    @Override
    public String toString() {
        return source.toString();
    }
}
