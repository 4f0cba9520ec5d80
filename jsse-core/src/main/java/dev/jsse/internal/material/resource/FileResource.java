package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A file or a directory. The path keeps its links, so each read follows them afresh.
 *
 * @param crls whether it is named as a source of CRLs, which may be larger than other material
 */
record FileResource(Setting setting, Path path, boolean crls) implements Resource {

    private static final int MAX_ENTRIES = 20_000;
    private static final int MAX_DEPTH = 8;
    private static final Pattern CRL_NAME = Pattern.compile("(?is).*\\.(crl|crl\\.pem|r\\d+)");

    FileResource(Setting setting, Path path) {
        this(setting, path, false);
    }

    @Override
    public Resource ofSignedContent() {
        return new FileResource(setting, path, true);
    }

    @Override
    public ResourceOrigin origin() {
        return origin(path);
    }

    @Override
    public boolean isWatchable() {
        return true;
    }

    @Override
    public List<Document> read(Warnings warnings) {
        if (!Files.isDirectory(path)) {
            return List.of(new Document(fileOrigin(path), null, read(path, new SizeLimit(fileOrigin(path), crls))));
        }
        List<Path> files = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        // Kubernetes lays out a volume's items in subdirectories if their paths say so.
        list(path, Files.isDirectory(path.resolve("..data")) ? MAX_DEPTH : 0, files, skipped);
        if (!skipped.isEmpty()) {
            origin().warn(warnings, "has entries that are not files, which are skipped: " + Text.some(skipped) + ".");
        }
        List<Document> documents = new ArrayList<>();
        SizeLimit crlLimit = new SizeLimit(origin(), true);
        SizeLimit limit = crls ? crlLimit : SizeLimit.ofDirectory(origin());
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            String member = path.relativize(file).toString();
            try {
                if (seen.add(target(file))) {
                    byte[] bytes = read(file, CRL_NAME.matcher(member).matches() ? crlLimit : limit);
                    documents.add(new Document(fileOrigin(file), member, bytes));
                }
            } catch (TlsConfigurationException e) {
                if (Files.isReadable(file)) {
                    throw e;
                }
                documents.add(new Document(origin(file), member, new byte[0], e));
            }
        }
        return documents;
    }

    /** Leaves out hidden entries, among them the copies that Kubernetes keeps behind its links. */
    private void list(Path directory, int depth, List<Path> files, List<String> skipped) {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(directory)) {
            entries = listing.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .limit(MAX_ENTRIES + 1)
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw failure(directory, e);
        }
        if (files.size() + skipped.size() + entries.size() > MAX_ENTRIES) {
            throw origin().error("has more than " + MAX_ENTRIES + " entries.", "Check that it is the right one.");
        }
        for (Path entry : entries) {
            if (Files.isRegularFile(entry) || isForbidden(entry)) {
                files.add(entry);
            } else if (depth > 0 && Files.isDirectory(entry)) {
                list(entry, depth - 1, files, skipped);
            } else {
                skipped.add(path.relativize(entry).toString());
            }
        }
    }

    /** Whether something may be there that this process is not allowed to look at. */
    static boolean isForbidden(Path file) {
        try {
            Files.readAttributes(file, BasicFileAttributes.class);
            return false;
        } catch (IOException e) {
            return e instanceof AccessDeniedException;
        }
    }

    private Path target(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    private byte[] read(Path file, SizeLimit limit) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                // Opening a pipe would wait for a writer, and it can't be read a second time.
                throw origin(file).error("is a pipe, socket or device.", "Save the content in a regular file.");
            }

            try (InputStream in = Files.newInputStream(file)) {
                return limit.read(in, attributes.size());
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    private TlsConfigurationException failure(Path file, Exception e) {
        if (e instanceof NoSuchFileException) {
            return Files.isSymbolicLink(file)
                    ? origin(file).error("is a link whose target was not found.", "Restore the target.")
                    : origin(file).error("was not found.", "Put it back.");
        }
        if (e instanceof AccessDeniedException) {
            return origin(file)
                    .error(
                            "can't be read: permission is denied.",
                            "Let the user '" + System.getProperty("user.name")
                                    + "' read it and enter the directories above it.");
        }
        String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        return origin(file).error("can't be read: " + reason + ".", "Check it and its file system.");
    }

    private ResourceOrigin origin(Path file) {
        return Files.isDirectory(file)
                ? new ResourceOrigin(setting, "The directory " + ResourceNames.quoted(file))
                : fileOrigin(file);
    }

    private ResourceOrigin fileOrigin(Path file) {
        return new ResourceOrigin(setting, "The file " + ResourceNames.quoted(file));
    }
}
