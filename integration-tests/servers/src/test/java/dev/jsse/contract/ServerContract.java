package dev.jsse.contract;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the contract's tests share: one CA with a server and a client, a foreign CA, and a configuration to add to. */
abstract class ServerContract {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate FOREIGN_CA = TestCertificate.ca("Foreign CA");
    static final TestCertificate SERVER =
            CA.issue("server").names("localhost").rsa().build();
    static final TestCertificate ALICE =
            CA.issue("alice").names("spiffe://td/web").build();
    static final TestCertificate MALLORY =
            FOREIGN_CA.issue("mallory").names("spiffe://td/web").build();

    static final String TLS_1_2 = "TLSv1.2";
    static final String TLS_1_3 = "TLSv1.3";
    static final List<String> PROTOCOLS = List.of(TLS_1_3, TLS_1_2);
    static final String STATIC_RSA = "TLS_RSA_WITH_AES_128_GCM_SHA256";
    static final String SHA_1 = "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA";
    static final String AES_128 = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";
    static final String AES_256 = "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384";

    final Map<String, Object> properties = new HashMap<>();

    @TempDir
    Path folder;

    Path keys;
    Path trust;

    @BeforeEach
    void writeFiles() {
        keys = TestFiles.writeKeys(folder.resolve("server.p12"), SERVER);
        trust = TestFiles.writeTrust(folder.resolve("ca.pem"), CA);
        config("key-managers.key-store.resource", keys);
        config("key-managers.key-store.password", TestFiles.PASSWORD);
        config("trust-managers.key-store.resource", trust);
    }

    void config(String key, Object value) {
        properties.put("ssl.config." + key, value.toString());
    }

    void requireClientCertificates() {
        config("server-parameters.client-authentication", "require");
    }

    /** Gives a context a store of its own. */
    void identity(String prefix, TestCertificate identity) {
        properties.put(
                prefix + ".resource",
                TestFiles.writeKeys(folder.resolve(TestFiles.commonName(identity.certificate()) + "-own.p12"), identity)
                        .toString());
        properties.put(prefix + ".password", TestFiles.PASSWORD);
    }

    /** Starts with the flag on. */
    RunningServer start(ServerVariant pair) {
        properties.putIfAbsent(pair.flag(), true);
        if (pair.isListener()) {
            properties.put(pair.component() + ".port", 0);
            properties.put(pair.component() + ".address", "127.0.0.1");
        }
        return RunningServer.start(pair, properties);
    }

    /** Boot 3.5's reactive Undertow resets up to one HTTP/2 stream in three, with Boot's own TLS too. */
    static <T> T despiteStreamResets(Callable<T> request) throws Exception {
        for (int attempt = 1; ; attempt++) {
            try {
                return request.call();
            } catch (IOException e) {
                boolean undertow = "undertow".equals(System.getProperty("server"));
                if (attempt == 20
                        || !undertow
                        || !String.valueOf(e.getMessage()).contains("RST_STREAM")) {
                    throw e;
                }
            }
        }
    }

    /** A client that trusts our CA, with an identity or none. */
    static HttpsProbe client(TestCertificate identity) {
        return new HttpsProbe(PlainJsse.context(identity, CA));
    }
}
