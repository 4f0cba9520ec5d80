package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropertiesFileResolverTest {

    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "ISO-8859-1,false"})
    void readsTheUsualEncodings(String charset, boolean mark) throws IOException {
        Path file = TestFiles.write(
                dir.resolve("tls.properties"), ((mark ? "\uFEFF" : "") + "password=grüße").getBytes(charset));

        PlaceholderResolver resolver = new PropertiesFileResolver(file.toString());

        assertThat(resolver.resolve("password")).isEqualTo("grüße");
        assertThat(resolver.resolve("java.version")).isNull();
    }

    @Test
    void anIso8859FileMayEndInAnAccent() throws IOException {
        Path file = TestFiles.write(dir.resolve("tls.properties"), "password=café".getBytes("ISO-8859-1"));

        assertThat(new PropertiesFileResolver(file.toString()).resolve("password"))
                .isEqualTo("café");
    }

    @Test
    void looksOnTheGivenClassPath() throws IOException {
        TestFiles.write(dir.resolve("tls.properties"), "alias=web");
        try (URLClassLoader loader = new URLClassLoader(new URL[] {dir.toUri().toURL()})) {
            assertThat(new PropertiesFileResolver("classpath:tls.properties", loader).resolve("alias"))
                    .isEqualTo("web");
        }
        assertThatThrownBy(() -> new PropertiesFileResolver("classpath:tls.properties"))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("tls.properties");
    }

    @Test
    void refusesADirectory() {
        TestFiles.write(dir.resolve("tls.properties"), "alias=web");

        assertThatThrownBy(() -> new PropertiesFileResolver(dir.toString())).hasMessageContaining("not a single file");
    }

    @Test
    void namesAMalformedEscapeWithoutItsValue() {
        Path file = TestFiles.write(dir.resolve("tls.properties"), "password=hunter2\\" + "uzzzz");

        assertThatThrownBy(() -> new PropertiesFileResolver(file.toString()))
                .hasMessageContaining("backslash twice")
                .hasMessageNotContaining("hunter2");
    }
}
