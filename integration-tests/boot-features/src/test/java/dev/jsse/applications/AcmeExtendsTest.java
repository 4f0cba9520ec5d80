package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import org.junit.jupiter.api.Test;

class AcmeExtendsTest extends ApplicationTest {

    @Test
    void termsAndAnExternalAccountAreInheritedOnlyForTheSameCa() {
        TlsContexts contexts = run(
                        withNoServer(),
                        "ssl.config.acme.domains=shop.test",
                        "ssl.config.acme.directory=" + closing(new MockCa()).directory(),
                        "ssl.config.acme.trust=" + TestFiles.writeTrust(folder.resolve("mock.pem"), MockCa.ROOT),
                        "ssl.config.acme.storage=" + folder.resolve("acme"),
                        "ssl.config.acme.accept-terms=true",
                        "ssl.config.acme.external-account.key-id=ours",
                        "ssl.config.acme.external-account.mac-key=" + "A".repeat(43),
                        "ssl.contexts.same.extends=global",
                        "ssl.contexts.same.acme.domains=same.test",
                        "ssl.contexts.other.extends=global",
                        "ssl.contexts.other.acme.domains=other.test",
                        "ssl.contexts.other.acme.directory="
                                + closing(new MockCa()).directory())
                .getBean(TlsContexts.class);

        assertThat(acme(contexts, "same").acceptTerms()).isTrue();
        assertThat(acme(contexts, "same").externalAccount()).isNotNull();
        assertThat(acme(contexts, "other").acceptTerms()).isFalse();
        assertThat(acme(contexts, "other").externalAccount()).isNull();
    }

    private static AcmeSettings acme(TlsContexts contexts, String name) {
        return ((DefaultTlsContext) contexts.named(name).orElseThrow())
                .settings()
                .acme();
    }
}
