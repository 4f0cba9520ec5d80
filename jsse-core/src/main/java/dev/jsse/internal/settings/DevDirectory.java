package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The layout of the folder of development certificates. Users keep these folders, so the names must not change. */
public record DevDirectory(Setting setting, Path path) {

    public static final String DEFAULT = ".dev-certificates";
    public static final String CA = "ca";
    public static final String SERVER = "localhost";
    public static final String CLIENT = "client";

    public Path certificate(String name) {
        return path.resolve(name + ".crt");
    }

    public Path key(String name) {
        return path.resolve(name + ".key");
    }

    List<StoreSettings> identities() {
        return Stream.of(SERVER, CLIENT)
                .map(name -> new StoreSettings(setting, file(certificate(name)), file(key(name)), null, null, null))
                .toList();
    }

    StoreSettings trust() {
        return new StoreSettings(setting, file(certificate(CA)), null, null, null, null);
    }

    private ResourceSettings file(Path file) {
        return new ResourceSettings(setting, file.toString(), DevDirectory.class.getClassLoader());
    }
}
