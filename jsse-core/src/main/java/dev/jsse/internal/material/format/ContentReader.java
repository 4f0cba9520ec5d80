package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.resource.Document;
import dev.jsse.internal.material.resource.ResourceOrigin;
import dev.jsse.internal.settings.StoreSettings;
import java.nio.ByteBuffer;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Detects the format of each file of a resource from its content, and parses it. */
public final class ContentReader {

    /** Names that say a file is meant to be material. They decide only whether a useless file may be passed over. */
    private static final Pattern MATERIAL_NAME =
            Pattern.compile("(?is).*\\.(pem|crt|cer|cert|der|p7[bc]|crl|ca-bundle)|\\p{XDigit}{8}\\.r?\\d+");

    private static final int MAX_BASE64_LAYERS = 3;
    private static final int MAX_LOOSE_KEYS = 10_000;

    /** The origin names the setting, and with it the type and passwords, which never change. */
    private record CacheKey(ResourceOrigin origin, ByteBuffer sha256) {
        CacheKey(Document document) {
            this(document.origin(), ByteBuffer.wrap(Certificates.sha256(document.bytes())));
        }
    }

    private final Contents contents;
    private final List<String> skipped = new ArrayList<>();
    private final BiFunction<byte[], ResourceOrigin, Optional<Contents>> stores;
    private @Nullable Contents store;

    private ContentReader(ResourceOrigin origin, BiFunction<byte[], ResourceOrigin, Optional<Contents>> stores) {
        this.contents = new Contents(origin);

        this.stores = stores;
    }

    /** Reads a resource of a store's settings. */
    public static Contents read(
            ResourceOrigin origin,
            List<Document> documents,
            StoreSettings settings,
            @Nullable Password keyPassword,
            StorePurpose purpose,
            Parts files,
            ReloadCache cache) {
        Password password = new Password(settings.setting().child("password"), settings.password());
        BiFunction<byte[], ResourceOrigin, Optional<Contents>> stores = (bytes, storeOrigin) ->
                Optional.of(new StoreFile(bytes, storeOrigin, settings, purpose).open(password, keyPassword));
        if (ProviderStores.isProviderSpecific(settings.type())) {
            if (documents.size() != 1 || documents.get(0).member() != null) {
                throw origin.error(
                        "is not a store of type " + settings.type() + ".", "Name a file, or remove the type.");
            }
            byte[] bytes = documents.get(0).bytes();
            byte[] unwrapped = PemNormalizer.fromBase64(PemNormalizer.of(bytes));
            return stores.apply(unwrapped != null ? unwrapped : bytes, origin).orElseThrow();
        }
        return read(origin, documents, stores, files, cache);
    }

    /** Reads a resource for which there is no password, and so opens no store. */
    public static Contents read(ResourceOrigin origin, List<Document> documents, Parts files, ReloadCache cache) {
        return read(origin, documents, ContentReader::noStore, files, cache);
    }

    private static Contents read(
            ResourceOrigin origin,
            List<Document> documents,
            BiFunction<byte[], ResourceOrigin, Optional<Contents>> stores,
            Parts files,
            ReloadCache cache) {
        ContentReader reader = new ContentReader(origin, stores);
        for (Document document : documents) {
            String member = document.member();
            if (member == null) {
                return cache.get(
                        new CacheKey(document),
                        () -> reader.readDocument(document).finish());
            }
            // A file that no longer loads keeps the certificates that it had.
            reader.contents.addCertificatesOf(files.load(
                    member, unused -> reader.readDirectoryFile(document, cache), new Contents(document.origin())));
        }
        return reader.finish();
    }

    private static Optional<Contents> noStore(byte[] bytes, ResourceOrigin origin) {
        return Optional.empty();
    }

    private Contents finish() {
        if (!skipped.isEmpty()) {
            contents.others().add("files that are not PEM or DER " + Text.some(skipped));
        }
        if (!contents.keys().isEmpty()) {
            // OpenSSL writes the curve before an EC key as a part of it.
            contents.others().remove(WrongFileTypes.CURVE);
        }
        if (store != null && !contents.describeWithout().isEmpty()) {
            throw mixedStore();
        }
        return store != null ? store : contents;
    }

    /** Returns the certificates in one file of a directory, and adds the rest. No store is opened there. */
    private Contents readDirectoryFile(Document document, ReloadCache cache) {
        ContentReader file = cache.get(
                new CacheKey(document),
                () -> new ContentReader(contents.origin(), ContentReader::noStore).readDocument(document));
        skipped.addAll(file.skipped);
        file.contents.keys().forEach(this::addKey);
        contents.crls().addAll(file.contents.crls());
        contents.others().addAll(file.contents.others());
        return file.contents.certificatesOnly();
    }

    private ContentReader readDocument(Document document) {
        String member = document.member();
        try {
            if (!readAny(document.bytes(), document.origin(), 0)) {
                if (member == null || MATERIAL_NAME.matcher(member).matches()) {
                    throw wrongFileType(document.bytes(), document.origin());
                }
                skipped.add(member);
            }
            return this;
        } catch (StackOverflowError e) {
            // The JDK's parsers recurse without a limit.
            throw FormatErrors.tooDeep(document.origin());
        } catch (OutOfMemoryError e) {
            // They also make an object of every two bytes, if a file is made that way. All of those are free again.
            throw document.origin()
                    .error(
                            "takes more memory to read than this JVM has.",
                            "Check that it is the right one, or raise -Xmx.");
        }
    }

    /** False if the bytes are in no format of ours. */
    private boolean readAny(byte[] bytes, ResourceOrigin origin, int layers) {
        if (LargeCrlReader.read(bytes, origin, contents)) {
            return true;
        }
        BinaryFormat format = BinaryFormat.of(bytes);
        if (format != BinaryFormat.NONE) {
            return readBinary(format, bytes, origin);
        }
        String text = PemNormalizer.of(bytes);
        if (Pem.isIn(text)) {
            String live = Pem.withoutComments(text, () -> contents.others().add("a block that is commented out"));
            Pem.forEachBlock(live, origin, block -> readBlock(block, layers));
            return true;
        }
        byte[] unwrapped = layers < MAX_BASE64_LAYERS ? PemNormalizer.fromBase64(text) : null;
        return unwrapped != null && readAny(unwrapped, origin, layers + 1);
    }

    private void readBlock(Pem.Block block, int layers) {
        String other = WrongFileTypes.ofLabel(block.label());
        if (other != null) {
            contents.others().add(other);
        } else {
            EncryptedContent<PrivateKey> encrypted = PrivateKeys.ofTraditional(block);
            if (encrypted != null) {
                addKey(encrypted, block.origin());
            } else if (layers >= MAX_BASE64_LAYERS || !readAny(block.decode(), block.origin(), layers + 1)) {
                throw FormatErrors.damaged(block.origin());
            }
        }
    }

    private boolean readBinary(BinaryFormat format, byte[] bytes, ResourceOrigin origin) {
        if (BinaryFormat.hasExcessiveNesting(bytes)) {
            throw FormatErrors.tooDeep(origin);
        }
        switch (format) {
            case JKS, JCEKS, PKCS12, BCFKS -> {
                return readStore(bytes, origin);
            }
            case PLAIN_KEY, ENCRYPTED_KEY -> addKey(PrivateKeys.of(bytes, origin), origin);
            case PUBLIC_KEY -> contents.others().add(WrongFileTypes.PUBLIC_KEY);
            case PKCS7 -> X509Reader.readPkcs7(bytes, origin, contents);
            case SIGNED -> X509Reader.read(bytes, origin, contents);
            default -> {
                if (BinaryFormat.startsDeeplyNested(bytes)) {
                    throw FormatErrors.tooDeep(origin);
                }
                throw FormatErrors.damaged(origin);
            }
        }
        return true;
    }

    private boolean readStore(byte[] bytes, ResourceOrigin origin) {
        if (store != null) {
            throw mixedStore();
        }
        store = stores.apply(bytes, origin).orElse(null);
        return store != null;
    }

    private void addKey(EncryptedContent<PrivateKey> encrypted, ResourceOrigin origin) {
        addKey(new KeyEntry(origin, null, List.of(), encrypted, false));
    }

    private void addKey(KeyEntry key) {
        if (contents.keys().size() >= MAX_LOOSE_KEYS) {
            throw contents.origin()
                    .error("has more than " + MAX_LOOSE_KEYS + " private keys.", "Split it into several stores.");
        }
        contents.keys().add(key);
    }

    private TlsConfigurationException mixedStore() {
        return contents.origin().error("has a key store among other blocks.", "Keep the store in a file of its own.");
    }

    private static TlsConfigurationException wrongFileType(byte[] bytes, ResourceOrigin origin) {
        String text = PemNormalizer.of(bytes);
        if (bytes.length < 1024 && text.isBlank()) {
            return origin.error("is empty.", "Check the step that writes or mounts it.");
        }
        byte[] unwrapped = Objects.requireNonNullElse(PemNormalizer.fromBase64(text), bytes);
        if (BinaryFormat.of(unwrapped).isStore()) {
            return origin.error("is a key store, where PEM or DER is needed.", "Name another file.");
        }
        return WrongFileTypes.identify(bytes, origin)
                .or(() -> WrongFileTypes.identify(unwrapped, origin))
                .orElseGet(() -> WrongFileTypes.unknown(origin));
    }
}
