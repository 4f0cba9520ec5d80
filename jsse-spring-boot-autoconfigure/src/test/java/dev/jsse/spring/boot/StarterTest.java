package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ClassUtils;

/** An application with all of our auto-configurations, and files for it to name. */
abstract class StarterTest {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate FOREIGN_CA = TestCertificate.ca("Foreign CA");
    static final TestCertificate SERVER = CA.localhost("server");
    static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";
    static final String FLAG = ".use-global-ssl-context-parameters";

    final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(SslAutoConfiguration.class))
            .withConfiguration(AutoConfigurations.of(ours()));

    @TempDir
    Path folder;

    Path keys;
    Path trust;

    @BeforeEach
    void writeFiles() {
        keys = TestFiles.writeKeys(folder.resolve("server.p12"), SERVER);
        trust = TestFiles.writeTrust(folder.resolve("ca.pem"), CA);
    }

    static Class<?>[] ours() {
        return ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.startsWith("dev.jsse."))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .toArray(Class<?>[]::new);
    }

    /** An identity and trust below a prefix. */
    String[] material(String prefix) {
        return new String[] {
            prefix + ".key-managers.key-store.resource=" + keys,
            prefix + ".key-managers.key-store.password=" + TestFiles.PASSWORD,
            prefix + ".trust-managers.key-store.resource=" + trust
        };
    }

    /** With a global context, and these properties. */
    ApplicationContextRunner global(String... properties) {
        return runner.withPropertyValues(material("ssl.config")).withPropertyValues(properties);
    }

    /** The variables beat the runner's properties. */
    static ApplicationContextRunner withVariables(ApplicationContextRunner runner, Map<String, Object> variables) {
        return runner.withInitializer(application -> application
                .getEnvironment()
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource(
                        "test-" + StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, variables)));
    }

    static TlsContext globalOf(ApplicationContext application) {
        return application.getBean(TlsContexts.class).global().orElseThrow();
    }

    /** Asserts that start-up stops with our error, and that no message on the way to it shows a password. */
    static void assertStops(ApplicationContextRunner runner, String setting, String... words) {
        runner.run(application -> {
            assertThat(application).hasFailed();
            Throwable ours = application.getStartupFailure();
            while (!(ours instanceof TlsConfigurationException) && ours.getCause() != null) {
                ours = ours.getCause();
            }
            assertThat(ours)
                    .isInstanceOfSatisfying(
                            TlsConfigurationException.class,
                            error -> assertThat(error.getSetting())
                                    .as(error.getMessage())
                                    .isEqualTo(setting))
                    .hasMessageContainingAll(words);
            for (Throwable cause = application.getStartupFailure(); cause != null; cause = cause.getCause()) {
                assertThat(String.valueOf(cause.getMessage())).doesNotContain(TestFiles.PASSWORD, "hunter2");
            }
        });
    }
}
