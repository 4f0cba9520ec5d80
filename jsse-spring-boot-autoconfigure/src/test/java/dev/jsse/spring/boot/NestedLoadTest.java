package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.SSLContextParameters;
import dev.jsse.testing.TestFiles;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.support.GenericApplicationContext;

/** While one context loads, its resolver may ask a vault through a client on another. */
class NestedLoadTest extends StarterTest {

    /** This has the hash code of "global", and a map can't compute one such key within the other. */
    private static final String VAULT = "hMobal";

    @Test
    void aResolverMayUseAnotherContext() {
        resolvingThrough(VAULT)
                .run(application -> assertThat(globalOf(application).server().sessionTimeout())
                        .contains(Duration.ofSeconds(42)));
    }

    @Test
    void aResolverThatUsesItsOwnContextIsToldTheFix() {
        assertStops(resolvingThrough("global"), "sslContextParameters", "needs a client on that context");
    }

    private ApplicationContextRunner resolvingThrough(String context) {
        return runner.withPropertyValues("ssl.contexts[" + VAULT + "].session-timeout=42")
                .withInitializer(application -> {
                    SSLContextParameters own = TestFiles.parameters(SERVER, CA);
                    own.setSessionTimeout("{{timeout}}");
                    own.setContext(key -> application
                            .getBean(TlsContexts.class)
                            .named(context)
                            .flatMap(vault -> vault.client().sessionTimeout())
                            .map(timeout -> String.valueOf(timeout.toSeconds()))
                            .orElseThrow());
                    ((GenericApplicationContext) application)
                            .registerBean("sslContextParameters", SSLContextParameters.class, () -> own);
                });
    }
}
