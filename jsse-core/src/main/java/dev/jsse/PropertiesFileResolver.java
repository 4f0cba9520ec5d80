package dev.jsse;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.resource.Document;
import dev.jsse.internal.material.resource.Resource;
import dev.jsse.internal.settings.ResourceSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.PropertyResourceBundle;
import org.jspecify.annotations.Nullable;

/** Takes the values of placeholders from a properties file, which it reads once, when it is made. */
public final class PropertiesFileResolver implements PlaceholderResolver {

    private static final Setting SETTING = Setting.JAVA.child("PropertiesFileResolver");

    private final PropertyResourceBundle properties;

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
            properties = new PropertyResourceBundle(lines(documents.get(0).bytes()));
        } catch (IOException | IllegalArgumentException e) {
            throw file.origin().error("has a malformed Unicode escape.", "Write each literal backslash twice.");
        }
    }

    @Override
    public @Nullable String resolve(String key) {
        return (String) properties.handleGetObject(key);
    }

    /** The JDK reads UTF-8 and ISO 8859-1, but keeps a byte order mark and fails on a last byte that is not ASCII. */
    private static ByteArrayInputStream lines(byte[] content) {
        String bytes = new String(content, StandardCharsets.ISO_8859_1).replaceFirst("^\\xEF\\xBB\\xBF", "") + "\n";
        return new ByteArrayInputStream(bytes.getBytes(StandardCharsets.ISO_8859_1));
    }
}
