package dev.jsse.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.DefaultResourceLoader;

class OwnSourceTest extends SourceTest {

    static class Secrets {

        @Bean
        Callable<String> secrets() {
            return () -> SERVER.keyPem() + SERVER.chainPem();
        }
    }

    static class OnAnotherContext {

        @Bean
        CertificateSource fetching(ObjectProvider<TlsContexts> provider) {
            TlsContexts contexts = provider.getObject();
            return subscriber -> {
                Handshake fetch = Handshake.between(
                        contexts.named("secrets").orElseThrow().client().sslContext(), PlainJsse.context(SERVER));
                subscriber.update(CertificateMaterial.empty()
                        .withKey(fetch.serverName(), SERVER.keys().getPrivate(), SERVER.chain()));
                return () -> {};
            };
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void theManualsSourceCompilesAndGivesTheKey(CapturedOutput log) throws Exception {
        String example = Files.readString(Path.of("../../docs/sources.md"))
                .split("```java\n")[1]
                .split("```")[0];
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                "import dev.jsse.*; import java.util.concurrent.*; import org.springframework.context.annotation.Bean;"
                        + " public class Example {" + example + "}");
        String classPath = Stream.of(
                        CertificateSource.class, Bean.class, ObjectProvider.class, DefaultResourceLoader.class)
                .map(type ->
                        type.getProtectionDomain().getCodeSource().getLocation().getPath())
                .collect(Collectors.joining(File.pathSeparator));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
                .isZero();
        URLClassLoader loader = closing(new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader()));

        var application = run(
                bare(Secrets.class, loader.loadClass("Example")).resourceLoader(new DefaultResourceLoader(loader)),
                "ssl.config.key-managers.source=secretsSource");

        assertThat(Handshake.between(
                                PlainJsse.context(null, CA),
                                global(application).server().sslContext())
                        .serverName())
                .isEqualTo("server");
        assertThat(log).contains("source: bean secretsSource gives identity");
    }

    @Test
    void anotherContextLoadsWhileOneWaitsForItsSource() throws Exception {
        var application = run(
                bare(OnAnotherContext.class),
                "ssl.contexts.a.key-managers.source=fetching",
                "ssl.contexts.secrets.trust-managers.key-store.resource=" + CA.chainPem());

        var server =
                application.getBean(TlsContexts.class).named("a").orElseThrow().server();
        assertThat(Handshake.between(PlainJsse.context(null, CA), server.sslContext())
                        .serverName())
                .isEqualTo("server");
    }
}
