package dev.jsse.internal.material;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.ResourceSettings;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/** A resource whose place is settled, so that a file that vanishes is not replaced by a class-path namesake. */
record Resource(Setting setting, String name, boolean file, Source source) {

    @FunctionalInterface
    interface Source {
        byte[] read() throws IOException;
    }

    static Resource locate(ResourceSettings settings) {
        String text = settings.text().strip();
        Setting setting = settings.setting();
        if (text.contains("-----BEGIN")) {
            return new Resource(setting, "the inline text", false, () -> text.getBytes(StandardCharsets.UTF_8));
        }
        if (text.startsWith("base64:")) {
            return new Resource(
                    setting,
                    "the inline text",
                    false,
                    () -> Base64.getMimeDecoder().decode(text.substring(7)));
        }
        boolean classPath = text.startsWith("classpath:");
        String name = text.replaceFirst("^(classpath|file):", "");
        if (!classPath && new File(name).exists()) {
            Path path = Path.of(name).toAbsolutePath();
            return new Resource(setting, path.toString(), true, () -> Files.readAllBytes(path));
        }
        URL url = text.startsWith("file:") ? null : settings.classLoader().getResource(name.replaceFirst("^/", ""));
        if (url == null) {
            throw setting.error("'" + Text.printable(text) + "' was not found.", "Correct the name.");
        }
        return new Resource(setting, url.toString(), url.getProtocol().equals("file"), () -> {
            try (InputStream in = url.openStream()) {
                return in.readAllBytes();
            }
        });
    }

    byte[] read() {
        try {
            return source.read();
        } catch (IOException e) {
            throw setting.error(name + " was not found, or can't be read.", "Check the file and its permissions.", e);
        }
    }
}
