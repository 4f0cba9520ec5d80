package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.base64;
import static dev.jsse.internal.material.Samples.encoded;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs8;
import static dev.jsse.internal.material.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ResourcesTest extends Loading {

    @Test
    void everyFormOfAFilePathLoads() {
        Path file = file("my certs+1/ca.pem", pem(ROOT));
        String relative = "./" + Path.of("").toAbsolutePath().relativize(file);

        for (Object text : List.of(
                file,
                " " + file + "\n",
                relative,
                "file:" + relative,
                "file:" + file,
                file.toUri(),
                file.toFile().toURI(),
                "FILE://localhost" + file.toUri().getRawPath(),
                "file:" + file("100%20.pem", pem(ROOT)))) {
            assertThat(anchors(text)).as("%s", text).containsExactly("root");
        }
    }

    @Test
    void aFileComesBeforeTheClassPathUnlessThatIsExplicit() throws IOException {
        file("pom.xml", pem(ROOT));
        file("my certs/ca.pem", pem(OTHER));

        try (URLClassLoader loader = loaderOf(directory)) {
            assertRefused(() -> anchors("pom.xml", loader, new ResourceSnapshot()))
                    .contains("XML document");
            assertThat(anchors("classpath:pom.xml", loader, new ResourceSnapshot()))
                    .containsExactly("root");
            for (String text : List.of(
                    "my certs/ca.pem", "/my certs/ca.pem", "classpath:/my certs/ca.pem", "classpath:my certs")) {
                assertThat(anchors(text, loader, new ResourceSnapshot())).containsExactly("other");
            }
            assertRefused(() -> anchors("file:my certs/ca.pem", loader, new ResourceSnapshot()))
                    .contains("not found")
                    .doesNotContain("class path");
        }
    }

    @Test
    void filesAndDirectoriesInAJarAreReadButNotWatched() throws IOException {
        Path jar = directory.resolve("my app.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, String> entry : List.of(
                    Map.entry("certs/", ""),
                    Map.entry("certs/b.pem", pem(ROOT)),
                    Map.entry("certs/a.pem", pem(OTHER)),
                    Map.entry("certs2.pem", pem(ISSUING)))) {
                out.putNextEntry(new JarEntry(entry.getKey()));
                out.write(utf8(entry.getValue()));
            }
        }
        ResourceSnapshot inputs = new ResourceSnapshot();

        try (URLClassLoader loader = loaderOf(jar)) {
            assertThat(anchors("/certs/b.pem", loader, inputs)).containsExactly("root");
            assertThat(anchors("classpath:certs", loader, inputs)).containsExactly("other", "root");
            assertThat(anchors("jar:" + jar.toUri() + "!/certs/a.pem", loader, inputs))
                    .containsExactly("other");
        }
        Files.delete(jar);
        assertThat(inputs.hasFiles()).isFalse();
        assertThat(inputs.changed()).isFalse();
    }

    @Test
    void aMissingFileListsThePlacesTried() {
        assertRefused(() -> anchors("certs/none.pem"))
                .contains(
                        "not found",
                        "the file '" + Path.of("certs/none.pem").toAbsolutePath(),
                        "'certs/none.pem' on the class path");
        assertRefused(() -> anchors("C:\\keys\\a.p12"))
                .contains("'C:\\keys\\a.p12' was not found", "the file")
                .doesNotContain("URL");
        assertRefused(() -> anchors("classpath:none.pem"))
                .contains("on the class path")
                .doesNotContain("Tried the file");
        assertRefused(() -> anchors("/etc/none/certs")).contains("'/etc/none/certs'");
        assertRefused(() -> anchors("~/ca.pem")).contains("Only a shell expands");
        assertRefused(() -> anchors("${CERTS}/ca.pem")).contains("placeholder");
        assertRefused(() -> anchors("C:\tls\new.pem")).contains("forward slashes");
    }

    @Test
    void textThatMayBeASecretIsNeverShown() {
        String key = base64(encoded(pkcs8(RSA))).substring(100, 300);
        String part = key.substring(8, 24);

        for (String text : List.of(
                key,
                "/" + key,
                "file:" + key,
                "classpath:" + key,
                "base64:" + key,
                "base64:*" + key,
                "b64:" + key,
                "-----BEGIN PRIVATE KEY-----" + key,
                SECRET,
                "me:" + SECRET + "@host/ca.pem",
                "ca.pem?token=" + SECRET,
                "odd://me:" + SECRET + "@host/ca.pem?" + key,
                "odd://me:a/b?" + SECRET + "@host/ca.pem",
                "odd://host/?to=a@b&" + SECRET)) {
            assertRefused(() -> anchors(text)).doesNotContain(part);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeIsNotWaitedOn() throws Exception {
        Path pipe = directory.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        file("ca.pem", pem(ROOT));

        assertRefused(() -> anchors(pipe)).contains("is a pipe");
        assertThat(anchors(directory)).containsExactly("root");
    }

    static URLClassLoader loaderOf(Path place) throws IOException {
        return new URLClassLoader(new URL[] {place.toUri().toURL()}, null);
    }
}
