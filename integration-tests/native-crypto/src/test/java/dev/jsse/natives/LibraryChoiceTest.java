package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.NativeCrypto;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.Security;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The plain Java switch, with each library there, broken or absent. */
class LibraryChoiceTest {

    private static final String CORRETTO = "AmazonCorrettoCryptoProvider";
    private static final TestCertificate CA = TestCertificate.ca("Our CA");
    private static final TestCertificate SERVER = CA.localhost("server");

    @BeforeEach
    @AfterEach
    void takeTheProviderOut() {
        NativeCrypto.OFF.apply();
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void theFirstContextWithNoProviderInstallsCorretto() throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(SERVER, CA);
        parameters.createSSLContext();
        assertThat(Security.getProvider(CORRETTO)).as("when off").isNull();

        NativeCrypto.AUTO.apply();
        parameters.setProvider("SunJSSE");
        parameters.createSSLContext();
        assertThat(Security.getProvider(CORRETTO))
                .as("with an explicit provider")
                .isNull();

        parameters.setProvider(null);
        SSLContext context = parameters.createSSLContext();
        assertThat(Security.getProviders()[0].getName()).isEqualTo(CORRETTO);
        assertThat(NativeLibraries.describe()).contains("Corretto", "JVM-wide");
        assertThat(Handshake.between(context, context).serverName()).isEqualTo("server");

        NativeCrypto.OFF.apply();
        assertThat(Security.getProvider(CORRETTO)).isNull();
        assertThat(Handshake.between(PlainJsse.context(null, CA), context).serverName())
                .as("with keys that the provider made")
                .isEqualTo("server");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void aCurveThatOnlyTheProviderHasGetsAWarning() throws Exception {
        NativeCrypto.AUTO.apply();
        assertThat(CapturedLog.warningsOf(TestFiles.parameters(SERVER, CA)::createSSLContext))
                .isEmpty();
        SSLContextParameters koblitz = TestFiles.parameters(
                CA.issue("koblitz").names("localhost").curve("secp256k1").build(), CA);
        assertThat(CapturedLog.warningsOf(koblitz::createSSLContext))
                .singleElement()
                .asString()
                .contains("CN=koblitz", "curve that the JDK's TLS can't use");
        assertThatThrownBy(() -> Handshake.between(PlainJsse.context(null, CA), koblitz.createSSLContext()))
                .isInstanceOf(SSLException.class);
    }

    @Test
    void requiredNeedsALibrary() throws Exception {
        try (URLClassLoader loader = isolated("jsse-core")) {
            assertThat(use(loader, "AUTO")).isEqualTo("JDK");
            assertThatThrownBy(() -> use(loader, "REQUIRED"))
                    .rootCause()
                    .hasMessageContainingAll("ssl.native-crypto", "none is on the class path", "classifier");
        }
    }

    @Test
    void tcnativeWithoutItsNativeCode() throws Exception {
        assertBroken("tcnative", isolated("jsse-core|netty-"));
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void correttoWithoutItsNativeCode() throws Exception {
        assertBroken("Corretto", isolated("jsse-core|" + CORRETTO));
    }

    private static void assertBroken(String name, URLClassLoader loader) throws Exception {
        try (loader;
                CapturedLog log = new CapturedLog()) {
            assertThat(use(loader, "AUTO")).isEqualTo("JDK");
            assertThat(use(loader, "AUTO")).isEqualTo("JDK");
            assertThat(log.warnings()).singleElement().asString().contains(name, "does not load");
            assertThatThrownBy(() -> use(loader, "REQUIRED"))
                    .cause()
                    .hasMessageContainingAll("ssl.native-crypto", name, "does not load");
        }
    }

    /** Makes the choice, creates a context, and returns what is in use. */
    private static Object use(ClassLoader loader, String choice) throws ReflectiveOperationException {
        Class<?> choices = loader.loadClass(NativeCrypto.class.getName());
        choices.getMethod("apply").invoke(choices.getField(choice).get(null));
        Class<?> parameters = loader.loadClass(SSLContextParameters.class.getName());
        parameters
                .getMethod("createSSLContext")
                .invoke(parameters.getConstructor().newInstance());
        Class<?> libraries = loader.loadClass(NativeLibraries.class.getName());
        return libraries.getMethod("hasTcnative").invoke(null).equals(true)
                ? "tcnative"
                : libraries.getMethod("describe").invoke(null);
    }

    /** The matching entries of the class path, with no shared library to be found in them. */
    private static URLClassLoader isolated(String entries) {
        URL[] urls = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(Pattern.compile("[/\\\\](" + entries + ")").asPredicate())
                .filter(entry -> !entry.contains("boringssl"))
                .map(entry -> Unchecked.get(() -> Path.of(entry).toUri().toURL()))
                .toArray(URL[]::new);
        return new URLClassLoader(urls, ClassLoader.getPlatformClassLoader()) {
            @Override
            public URL findResource(String name) {
                return name.endsWith(".so") ? null : super.findResource(name);
            }
        };
    }
}
