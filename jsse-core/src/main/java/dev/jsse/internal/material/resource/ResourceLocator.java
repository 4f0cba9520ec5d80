package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.ResourceSettings;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Resolves a resource's text to inline material, a file, a class-path entry or a URL. */
final class ResourceLocator {

    /** A scheme has two letters or more, which sets it apart from a drive. */
    private static final Pattern URL_SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]{1,20}://|(?i:jar|nested):");

    private static final Pattern PEM_MARKER =
            Pattern.compile("-----(BEGIN|END)|BEGIN [A-Z0-9 ]{0,20}(KEY|CERTIFICATE)");

    /** How DER, JKS, JCEKS, PEM and wrapped PEM start in base64; or else more base64 than a path would be. */
    private static final Pattern BASE64 = Pattern.compile(
            "[\"']?(?:(?:M[A-I]|/u3\\+7Q|zs7Ozg|LS0t|TFMw)[\\w+/=\\s\\\\-]{60,}+|[\\w+/=\\s\\\\-]{400,}+)[\"']?");

    private final Setting setting;
    private final ClassLoader loader;
    private final String text;
    private final List<String> tried = new ArrayList<>();

    ResourceLocator(ResourceSettings settings) {
        this.setting = settings.setting();
        this.loader = settings.classLoader();
        this.text = settings.text().strip();
    }

    Resource locate() {
        return locate(name -> {
            throw notFound(name);
        });
    }

    /** What is not found is taken to be a file that may appear later. A class-path entry never will. */
    Resource locateOrExpect() {
        return locate(name -> {
            if (after("classpath:") != null) {
                return new InlineResource(setting, "");
            }
            if (!ResourceNames.isSafeToShow(name)) {
                throw notFound(name);
            }
            try {
                return new FileResource(setting, Path.of(name).toAbsolutePath());
            } catch (InvalidPathException e) {
                throw notFound(name);
            }
        });
    }

    private Resource locate(Function<String, Resource> missing) {
        String encoded = after("base64:");
        if (encoded != null || PEM_MARKER.matcher(text).find()) {
            // Readers take base64 off whatever they are given.
            return new InlineResource(setting, encoded != null ? encoded : text);
        }
        String name = after("classpath:");
        if (name != null) {
            return onClassPath(name).orElseGet(() -> missing.apply(name));
        }
        String location = after("file:");
        if (location != null) {
            String path = location.replaceFirst("^//(localhost)?(?=/)", "").replaceFirst("^/+(?=[A-Za-z]:[/\\\\])", "");
            return file(ResourceNames.percentDecoded(path))
                    .or(() -> file(path))
                    .orElseGet(() -> missing.apply(ResourceNames.percentDecoded(path)));
        }
        return file(text)
                .or(() -> onClassPath(text))
                .or(this::url)
                .or(this::base64)
                .orElseGet(() -> missing.apply(text));
    }

    private @Nullable String after(String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length())
                ? text.substring(prefix.length()).strip()
                : null;
    }

    private Optional<Resource> file(String name) {
        if (name.isEmpty()) {
            return Optional.empty();
        }
        try {
            Path path = Path.of(name).toAbsolutePath();
            boolean shown = ResourceNames.isSafeToShow(name);
            tried.add(
                    shown
                            ? "the file " + ResourceNames.quoted(path)
                            : "a file from " + ResourceNames.quoted(Path.of("").toAbsolutePath()));
            // A broken link or a forbidden file is still the one that was meant.
            return Files.exists(path, LinkOption.NOFOLLOW_LINKS) || (shown && FileResource.isForbidden(path))
                    ? Optional.of(new FileResource(setting, path))
                    : Optional.empty();
        } catch (InvalidPathException e) {
            tried.add("a file (this system, in its present locale, allows no such name)");
            return Optional.empty();
        }
    }

    private Optional<Resource> onClassPath(String given) {
        String name = given.replace('\\', '/').replaceFirst("^(?:\\.?/)++", "");
        tried.add(
                ResourceNames.isSafeToShow(given)
                        ? ResourceNames.quoted(name) + " on the class path"
                        : "the class path");
        URL url;
        try {
            url = name.isEmpty() ? null : loader.getResource(name);
        } catch (IllegalArgumentException e) {
            // Some loaders refuse a name that can't be one of theirs.
            return Optional.empty();
        }
        if (url == null) {
            return Optional.empty();
        }
        if (url.getProtocol().equals("file")) {
            return Optional.of(
                    new FileResource(setting, new File(ResourceNames.percentDecoded(url.getPath())).toPath()));
        }
        return Optional.of(new UrlResource(
                new ResourceOrigin(setting, "The class-path resource " + ResourceNames.quoted(name)), url));
    }

    private Optional<Resource> url() {
        if (!URL_SCHEME.matcher(text).lookingAt()) {
            return Optional.empty();
        }
        ResourceOrigin origin =
                new ResourceOrigin(setting, "The URL " + ResourceNames.quoted(Text.urlWithoutSecrets(text)));
        if (text.matches("(?is)jar:(?!file:(?!//(?!/|localhost/))|nested:).*")) {
            // The JDK would fetch the whole jar with no time-out and no limit, and by FTP from a file URL with a host.
            throw origin.error("is inside a remote jar.", "Name the file's own URL, or a local jar.");
        }
        try {
            return Optional.of(new UrlResource(origin, new URI(text.replace(" ", "%20")).toURL()));
        } catch (URISyntaxException | MalformedURLException | IllegalArgumentException e) {
            throw origin.error(
                    "is malformed, or has a scheme that this JVM does not know.",
                    "Correct it, and percent-encode special characters.");
        }
    }

    private Optional<Resource> base64() {
        return BASE64.matcher(text).matches() ? Optional.of(new InlineResource(setting, text)) : Optional.empty();
    }

    private TlsConfigurationException notFound(String name) {
        String subject = ResourceNames.isSafeToShow(name)
                ? ResourceNames.quoted(text)
                : "The resource, whose " + text.length() + " characters are not shown as they may be a secret,";
        String fix = "Correct the name, or put the file in one of those places.";
        if (name.contains("${") || name.contains("{{") || name.startsWith("$")) {
            fix = "It has a placeholder that nothing filled in: define that variable.";
        } else if (name.startsWith("~")) {
            fix = "Only a shell expands ~, so write the whole path.";
        } else if (name.startsWith("\"") || name.startsWith("'")) {
            fix = "Remove the quotes, which have become part of the value.";
        } else if (name.matches("(?s)[A-Za-z]:([^/\\\\].*|.*\\p{Cntrl}.*)")) {
            fix = "Its backslashes seem to have been read as escapes, so write the path with forward slashes.";
        }
        String places = tried.stream().distinct().collect(Collectors.joining(", then "));
        return setting.error(subject + " was not found." + (places.isEmpty() ? "" : " Tried " + places + "."), fix);
    }

    /** Material that stands in the setting itself. */
    private static final class InlineResource implements Resource {

        private final ResourceOrigin origin;
        private final String text;

        InlineResource(Setting setting, String text) {
            this.origin = new ResourceOrigin(setting, "The inline text");
            this.text = text;
        }

        @Override
        public ResourceOrigin origin() {
            return origin;
        }

        @Override
        public List<Document> read(Warnings warnings) {
            new SizeLimit(origin).expect(text.length());
            return List.of(new Document(origin, null, text.getBytes(StandardCharsets.UTF_8)));
        }
    }
}
