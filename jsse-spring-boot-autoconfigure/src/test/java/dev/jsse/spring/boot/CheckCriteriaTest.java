package dev.jsse.spring.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.spring.boot.internal.check.ConfigurationCheck;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;

class CheckCriteriaTest extends StarterTest {

    private static final String PASSED = "The check passed.";
    private static final String FAILED = "The check FAILED.";

    @Test
    void anIdentityThatIsOutOfDateFailsIt() {
        assertThat(check()).contains(PASSED);
        for (TestCertificate identity : new TestCertificate[] {
            CA.issue("old").expired().build(),
            CA.issue("early").valid(Duration.ofDays(1), Duration.ofDays(9)).build(),
            CA.issue("Issuing CA").ca().expired().build().localhost("server")
        }) {
            TestFiles.writeKeys(keys, identity);
            assertThat(check()).contains("of the context global has expired or is not valid yet", FAILED);
        }
    }

    @Test
    void anIdentityWithAValidSuccessorPasses() {
        TestCertificate old = CA.issue("server").names("localhost").expired().build();
        TestCertificate ending = CA.issue("server")
                .names("localhost")
                .valid(Duration.ofDays(-1), Duration.ofDays(5))
                .build();
        TestFiles.writeKeys(keys, old, ending, SERVER);
        assertThat(check("jsse.check-min-validity=30d")).contains(PASSED);
    }

    @Test
    void theMinimumValidityCountsForTheWholeChain() {
        TestCertificate intermediate = CA.issue("Issuing CA")
                .ca()
                .valid(Duration.ofDays(-1), Duration.ofDays(20))
                .build();
        TestFiles.writeKeys(keys, intermediate.localhost("server"));
        assertThat(check("jsse.check-min-validity=19d")).contains(PASSED);
        assertThat(check("jsse.check-min-validity=21d"))
                .contains("'CN=Issuing CA' of the context global has less left than jsse.check-min-validity", FAILED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jsse.check-strict=true", "jsse.check-strict="})
    void aWarningFailsOnlyTheStrictCheck(String strict) {
        String risky = "ssl.config.client-parameters.hostname-verification=false";
        assertThat(check(strict)).contains(PASSED);
        assertThat(check(risky)).contains(PASSED);
        assertThat(check(risky, strict)).contains("jsse.check-strict: ssl.config.client-parameters", FAILED);
    }

    @Test
    void oneExactAllowedPeerMayStandInForTheHostName() {
        String strict = "jsse.check-strict=true";
        String unchecked = "ssl.config.client-parameters.hostname-verification=false";
        String peers = "ssl.config.client-parameters.allowed-peers=";
        for (String one : List.of("db", "spiffe://td/db")) {
            assertThat(check(strict, unchecked, peers + one)).contains(PASSED);
        }
        for (String several : List.of("db,web", "spiffe://td/*")) {
            assertThat(check(strict, unchecked, peers + several)).contains("each allowed peer can pose", FAILED);
        }
    }

    @Test
    void aFailedReloadFailsTheStrictCheck() {
        LoggedWarnings.drain();
        global("jsse.check-strict=true").run(application -> {
            assertThat(check(application)).contains(PASSED);
            TestFiles.write(trust, "");
            assertThatThrownBy(globalOf(application)::reload).isInstanceOf(TlsConfigurationException.class);
            assertThat(check(application)).contains("jsse.check-strict: Reload failed", FAILED);
        });
    }

    @Test
    void aComponentsWarningFailsTheStrictCheck() {
        String strict = "jsse.check-strict=true";
        String allClients = "ssl.component.all-clients" + FLAG + "=true";
        assertThat(check(strict, allClients)).contains(PASSED);
        assertThat(check(strict, allClients, "ssl.component.jvm-default" + FLAG + "=true"))
                .contains("jsse.check-strict: ssl.component.jvm-default", FAILED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "min-validity=soon",
                "min-validity=-1d",
                "min-validity=",
                "min-validity=9999999999d",
                "strict=maybe"
            })
    void aBadValueIsRefused(String property) {
        global("jsse.check-" + property)
                .run(application -> assertThatThrownBy(() -> new ConfigurationCheck(application, "").run(System.out))
                        .isInstanceOf(TlsConfigurationException.class)
                        .hasMessageContaining("jsse.check-" + property.substring(0, property.indexOf('='))));
    }

    private String check(String... properties) {
        LoggedWarnings.drain();
        StringBuilder output = new StringBuilder();
        global(properties).run(application -> output.append(check(application)));
        return output.toString();
    }

    private static String check(ApplicationContext application) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        boolean passed = new ConfigurationCheck(application, "").run(new PrintStream(output, true, UTF_8));
        assertThat(output.toString(UTF_8)).contains(passed ? PASSED : FAILED);
        return output.toString(UTF_8);
    }
}
