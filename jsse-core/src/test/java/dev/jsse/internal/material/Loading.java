package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of this package share: files in, and a handshake, an error or warnings out. */
abstract class Loading {

    private static final SSLContext CLIENT = PlainJsse.context(null, ROOT);
    private static final SSLContext SERVER = PlainJsse.context(Samples.EC);
    private static final SSLContext ROGUE =
            PlainJsse.context(TestCertificate.ca("root").localhost("rogue"));

    final List<String> warnings = new ArrayList<>();

    @TempDir
    Path directory;

    private int files;

    /** Text or bytes, in a file whose name says nothing. */
    Path file(Object content) {
        return file("file" + ++files, content);
    }

    Path file(String name, Object content) {
        Path file = directory.resolve(name);
        Unchecked.get(() -> Files.createDirectories(file.getParent()));
        return TestFiles.write(file, content instanceof byte[] bytes ? bytes : Samples.utf8((String) content));
    }

    KeyStoreParameters store(Object content, String password) {
        return TestFiles.store(file(content), password);
    }

    KeyStoreParameters pair(Object certificates, Object key, String password) {
        KeyStoreParameters store = store(certificates, password);
        store.setPrivateKey(file(key).toString());
        return store;
    }

    static KeyStoreParameters at(Object resource) {
        return TestFiles.store(resource, null);
    }

    static SSLContextParameters keys(KeyStoreParameters store) {
        return TestFiles.parameters(store, null);
    }

    static SSLContextParameters keys(KeyStoreParameters store, String keyPassword) {
        SSLContextParameters parameters = keys(store);
        parameters.getKeyManagers().setKeyPassword(keyPassword);
        return parameters;
    }

    /** The names in the chain that a client which trusts only the root accepts. */
    List<String> served(SSLContextParameters parameters) {
        try (CapturedLog log = new CapturedLog()) {
            SSLContext server = parameters.createServerSSLContext();
            warnings.addAll(log.warnings());
            return names(List.of(Unchecked.get(() ->
                    Handshake.between(CLIENT, server).client().getSession().getPeerCertificates())));
        }
    }

    List<String> served(KeyStoreParameters store) {
        return served(keys(store));
    }

    /** The root's server is accepted, and one from another CA of the same name is refused. */
    void assertTrustsRoot(KeyStoreParameters store) {
        try (CapturedLog log = new CapturedLog()) {
            SSLContext client = TestFiles.parameters(null, store).createClientSSLContext();
            warnings.addAll(log.warnings());
            assertThat(Unchecked.get(() -> Handshake.between(client, SERVER).serverName()))
                    .isEqualTo("ec");
            assertThatThrownBy(() -> Handshake.between(client, ROGUE)).isInstanceOf(SSLException.class);
        }
    }

    static ResourceSettings resource(Object text, ClassLoader loader) {
        return new ResourceSettings(Setting.JAVA.child("resource"), text.toString(), loader);
    }

    static StoreSettings settings(Object text, ClassLoader loader) {
        return new StoreSettings(Setting.JAVA, resource(text, loader), null, null, null, null);
    }

    /** The names of the certificates that a resource gives to trust. */
    List<String> anchors(Object text, ClassLoader loader, ResourceSnapshot inputs) {
        return names(Stores.anchors(settings(text, loader), inputs, Parts.first(), crl -> {}, warnings::add));
    }

    List<String> anchors(Object text) {
        return anchors(text, getClass().getClassLoader(), new ResourceSnapshot());
    }

    static List<String> names(List<? extends Certificate> certificates) {
        return certificates.stream().map(TestFiles::commonName).toList();
    }

    /** The messages of our own exception and all its causes, as a log would show them. */
    static AbstractStringAssert<?> assertRefused(ThrowingCallable load) {
        Throwable failure = catchThrowable(load);
        assertThat(failure).isInstanceOf(TlsConfigurationException.class);
        return assertThat(Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                        .map(Throwable::getMessage)
                        .collect(Collectors.joining("\n")))
                .doesNotContain(Samples.SECRET);
    }

    static AbstractStringAssert<?> assertRefused(KeyStoreParameters identity) {
        return assertRefused(keys(identity)::createServerSSLContext);
    }
}
