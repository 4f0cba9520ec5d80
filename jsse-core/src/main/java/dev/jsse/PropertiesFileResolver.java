package dev.jsse;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.resource.Document;
import dev.jsse.internal.material.resource.Resource;
import dev.jsse.internal.settings.ResourceSettings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Takes the values of placeholders from a properties file, which it reads once, when it is made. */
public final class PropertiesFileResolver implements PlaceholderResolver {

    private static final Setting SETTING = Setting.JAVA.child("PropertiesFileResolver");

    private final Properties properties = new Properties();

    /**
     * Finds the file as {@link KeyStoreParameters#setResource} describes, with the thread's context class loader.
     *
     * @throws TlsConfigurationException if it can't be read
     */
    public PropertiesFileResolver(String resource) {
        this(
                resource,
                Objects.requireNonNullElse(
                        Thread.currentThread().getContextClassLoader(), PropertiesFileResolver.class.getClassLoader()));
    }

    /** As {@link #PropertiesFileResolver(String)}, with another class loader. */
    public PropertiesFileResolver(String resource, ClassLoader classLoader) {
        Resource file = Resource.locate(new ResourceSettings(SETTING, resource, classLoader));
        List<Document> documents = file.read(Warnings.logged());
        if (documents.size() != 1 || documents.get(0).member() != null) {
            throw file.origin().error("is not a single file.", "Name a properties file.");
        }
        try {
            properties.load(new StringReader(decode(documents.get(0).bytes())));
        } catch (IOException | IllegalArgumentException e) {
            throw file.origin().error("has a malformed Unicode escape.", "Write each literal backslash twice.");
        }
    }

    @Override
    public @Nullable String resolve(String key) {
        return properties.getProperty(key);
    }

    /** UTF-8, or else ISO 8859-1, which older properties files use. */
    private static String decode(byte[] content) {
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString();
            // A byte order mark would become part of the first key, which would then fall to its default.
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            return new String(content, StandardCharsets.ISO_8859_1);
        }
    }
}
