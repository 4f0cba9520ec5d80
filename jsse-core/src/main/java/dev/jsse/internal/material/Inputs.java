package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.settings.ResourceSettings;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the resources of one load, and remembers their content so as to tell when the files have changed. */
public final class Inputs {

    private final Map<ResourceSettings, Resource> located;
    private final Map<Resource, String> fileDigests = new LinkedHashMap<>();

    public Inputs() {
        this(new HashMap<>());
    }

    private Inputs(Map<ResourceSettings, Resource> located) {
        this.located = located;
    }

    /** Inputs for a reload, which finds each resource where this load did. */
    public Inputs next() {
        return new Inputs(new HashMap<>(located));
    }

    /** Whether anything came from a file or directory, and so can be watched. */
    public boolean hasFiles() {
        return !fileDigests.isEmpty();
    }

    /** Reads the files again, following links afresh. One that can't be read has changed. */
    public boolean changed() {
        try {
            return fileDigests.entrySet().stream()
                    .anyMatch(file -> !digest(file.getKey().read()).equals(file.getValue()));
        } catch (TlsConfigurationException e) {
            return true;
        }
    }

    /** Stands for the content of the files read so far. */
    public String fingerprint() {
        return String.join("", fileDigests.values());
    }

    byte[] read(ResourceSettings settings) {
        Resource resource = located.computeIfAbsent(settings, Resource::locate);
        byte[] bytes = resource.read();
        if (resource.file()) {
            fileDigests.putIfAbsent(resource, digest(bytes));
        }
        return bytes;
    }

    private static String digest(byte[] bytes) {
        return HexFormat.of().formatHex(Certificates.sha256(bytes));
    }
}
