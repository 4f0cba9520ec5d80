package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.spring.boot.internal.binding.TlsRuntimeHints;
import dev.jsse.spring.boot.internal.properties.KeyStoreProperties;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;

/** Ways in which an application is started. */
@ExtendWith(OutputCaptureExtension.class)
class StartUpTest extends StarterTest {

    @Test
    void aRefusalIsReportedWithItsPropertyCauseAndFixEvenWhenBeansAreLazy(CapturedOutput log) {
        assertThatThrownBy(() -> application()
                        .properties(material("ssl.config"))
                        .run("--spring.main.lazy-initialization=true", "--ssl.config.cert-alias=sever"))
                .isInstanceOf(RuntimeException.class);
        assertThat(log)
                .contains(
                        "APPLICATION FAILED TO START", "Property: ssl.config.cert-alias", "Cause: ", "sever", "Action:")
                .doesNotContain("\tat ", TestFiles.PASSWORD);
    }

    /** DevTools closes the application, and starts it again with a new loader for the application's own files. */
    @Test
    void aRestartFindsTheNewLoadersStoreAndKeepsNothingOfTheOld() throws IOException {
        WeakReference<Object> old = runWithOwnLoader("first");
        runWithOwnLoader("second");
        await().until(() -> {
            System.gc();
            return old.get() == null;
        });
    }

    private WeakReference<Object> runWithOwnLoader(String name) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        TestFiles.writeKeys(classes.resolve("keystore.p12"), CA.localhost(name));
        try (URLClassLoader loader = new URLClassLoader(
                        new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
                ConfigurableApplicationContext application = application()
                        .resourceLoader(new DefaultResourceLoader(loader))
                        .properties(material("ssl.config"))
                        .run("--ssl.config.key-managers.key-store.resource=/keystore.p12")) {
            SSLContext server = globalOf(application).server().sslContext();
            assertThat(Handshake.between(PlainJsse.context(null, CA), server).serverName())
                    .isEqualTo(name);
            return new WeakReference<>(server);
        }
    }

    @Test
    void theHintsCoverBindingAndStoresOnTheClassPath() {
        RuntimeHints hints = new RuntimeHints();
        new TlsRuntimeHints().registerHints(hints, null);
        assertThat(hints)
                .matches(RuntimeHintsPredicates.reflection()
                        .onConstructorInvocation(KeyStoreProperties.class.getDeclaredConstructors()[0]))
                .matches(RuntimeHintsPredicates.resource().forResource("keystore.p12"))
                .matches(RuntimeHintsPredicates.resource().forResource("tls/ca.pem"));
    }

    private static SpringApplicationBuilder application() {
        return new SpringApplicationBuilder(TlsAutoConfiguration.class)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false);
    }
}
