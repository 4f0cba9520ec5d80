package dev.jsse.internal.material;

import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.ReloadCache;
import dev.jsse.internal.material.resource.CrlDownload;
import dev.jsse.internal.material.resource.Document;
import dev.jsse.internal.material.resource.Resource;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.SourceSettings;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the resources of one load, and remembers their content so as to tell when the files have changed. */
public final class ResourceSnapshot {

    /** Only a digest of the content, or of the failure to read it, is kept, so that no key stays here. */
    private record Entry(Resource resource, String digest) {}

    private final Map<ResourceSettings, Resource> located;
    private final Set<Entry> entries = new LinkedHashSet<>();
    private final List<BooleanSupplier> choicesChanged = new ArrayList<>();
    private final ReloadCache cache;
    private final Subscriptions subscriptions;

    /** Fixed for the whole load, so that its keys and its trust come from the same update. */
    private final Map<CertificateSource, Subscription.State> sources;

    private Instant nextStartDate = Instant.MAX;
    private final Instant started = Instant.now();

    public ResourceSnapshot() {
        this(new Subscriptions());
    }

    public ResourceSnapshot(Subscriptions subscriptions) {
        this(new HashMap<>(), new ReloadCache(), subscriptions);
    }

    private ResourceSnapshot(Map<ResourceSettings, Resource> located, ReloadCache cache, Subscriptions subscriptions) {
        this.located = located;
        this.cache = cache;
        this.subscriptions = subscriptions;
        this.sources = subscriptions.published();
        if (!sources.isEmpty()) {
            choicesChanged.add(() -> !sources.equals(subscriptions.published()));
        }
    }

    /** Inputs for a reload, which finds each resource where this load did. */
    public ResourceSnapshot next() {
        return new ResourceSnapshot(new HashMap<>(located), cache.next(), subscriptions);
    }

    /** Whether anything came from a file, a directory, a source or the URL of a CRL, and so can be watched. */
    public boolean hasFiles() {
        return !choicesChanged.isEmpty() || files().findAny().isPresent();
    }

    /** Reads the files again, following links afresh. One that can no longer be read has changed. */
    public boolean changed() {
        return choicesChanged.stream().anyMatch(BooleanSupplier::getAsBoolean)
                || files().anyMatch(file -> !currentDigest(file.resource()).equals(file.digest()));
    }

    /** Whether a certificate or CRL that was postdated when it was read has become valid. */
    public boolean hasBecomeValid(Instant now) {
        return !now.isBefore(nextStartDate);
    }

    void noteStartDates(Contents contents) {
        Stream.concat(
                        contents.allCertificates().stream().map(X509Certificate::getNotBefore),
                        contents.crls().stream().map(X509CRL::getThisUpdate))
                .map(Date::toInstant)
                .filter(start -> start.isAfter(started) && start.isBefore(nextStartDate))
                .min(Instant::compareTo)
                .ifPresent(start -> nextStartDate = start);
    }

    /** What a source gives to this load. */
    public CertificateMaterial materialOf(SourceSettings source) {
        return Objects.requireNonNull(sources.get(source.source())).material();
    }

    /** The failures that sources have reported. Their last material still counts. */
    public List<TlsConfigurationException> sourceFailures() {
        return subscriptions.failures(sources);
    }

    /** Lets go of what the last load had and this one did not reuse, such as replaced private keys. */
    public void endLoad() {
        cache.dropPrevious();
    }

    ReloadCache cache() {
        return cache;
    }

    /** A digest of all that has been read so far, whether or not it loaded. */
    public String fingerprint() {
        return digest(entries.stream().map(Entry::digest).collect(Collectors.joining()));
    }

    /** Makes a choice that depends on which files exist. A different result later counts as a change. */
    <T> T choose(Supplier<T> choice) {
        T chosen = choice.get();
        choicesChanged.add(() -> !chosen.equals(choice.get()));
        return chosen;
    }

    Resource locate(ResourceSettings settings) {
        return located.computeIfAbsent(settings, Resource::locate);
    }

    Resource locateOptional(ResourceSettings settings) {
        return located.computeIfAbsent(settings, Resource::locateOptional);
    }

    /** A CRL at a URL is the same object in each load, which keeps what it has downloaded. */
    Resource locateCrl(ResourceSettings settings) {
        return located.computeIfAbsent(settings, crl -> Resource.locate(crl).ofSignedContent());
    }

    /** The CRLs that came from URLs. */
    public List<CrlDownload> downloads() {
        return located.values().stream()
                .filter(CrlDownload.class::isInstance)
                .map(CrlDownload.class::cast)
                .toList();
    }

    List<Document> read(Resource resource, Warnings warnings) {
        if (resource instanceof CrlDownload download) {
            download.fetchIfNew();
            choose(download::version);
        }
        try {
            List<Document> documents = resource.read(warnings);
            entries.add(new Entry(resource, digest(documents)));
            return documents;
        } catch (TlsConfigurationException e) {
            entries.add(new Entry(resource, digest(e.toString())));
            throw e;
        }
    }

    private Stream<Entry> files() {
        return entries.stream().filter(entry -> entry.resource().isWatchable());
    }

    private static String currentDigest(Resource resource) {
        try {
            return digest(resource.read(warning -> {}));
        } catch (RuntimeException e) {
            return digest(e.toString());
        }
    }

    private static String digest(List<Document> documents) {
        return digest(documents.stream()
                .map(document -> document.member() + "\0"
                        + (document.failure() == null ? digest(document.bytes()) : document.failure()))
                .collect(Collectors.joining()));
    }

    private static String digest(String text) {
        return digest(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String digest(byte[] bytes) {
        return HexFormat.of().formatHex(Certificates.sha256(bytes));
    }
}
