package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Security;
import java.util.List;
import javax.net.ssl.SSLContext;

/**
 * An application that runs from an executable jar, under the properties and the {@code java.security} file that a
 * platform injects. They trust another CA, bring a key of their own, and allow only TLS 1.2 with AES-256.
 */
public record ProductionJvm(Process process, Path output) implements AutoCloseable {

    /** The JVM's trust store, relative to the application's working directory. */
    public static final String TRUST_STORE = "target/jvm-trust.jks";

    public static final String PLATFORM_SUITE = "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384";
    public static final String BANNED_SUITE = "TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256";

    private static final String SUITES =
            PLATFORM_SUITE + ",TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,TLS_AES_256_GCM_SHA384";

    /** This operator lifts the ban on TLS 1.0 and 1.1 for some old peer, and adds bans that the JDK lacks. */
    private static final String SECURITY = """
            jdk.tls.disabledAlgorithms=SSLv3, RC4, DES, 3DES_EDE_CBC, anon, NULL, DH keySize < 2048, \\
                %s, include jdk.disabled.namedCurves
            jdk.certpath.disabledAlgorithms=MD2, MD5, SHA1, DSA, RSA keySize < 2048
            ssl.KeyManagerFactory.algorithm=PKIX
            keystore.type=jks
            networkaddress.cache.ttl=10
            """.formatted(BANNED_SUITE);

    /**
     * Starts it with the folder as its working directory.
     *
     * @param proxyPort of an HTTP proxy on loopback, which is named for all hosts, localhost included
     * @param arguments the application's, and further options of the JVM, which begin with "-D"
     */
    public static ProductionJvm start(
            Path folder, TestCertificate jvmsCa, int proxyPort, Class<?> application, List<String> arguments)
            throws IOException {
        Path trust = folder.resolve(TRUST_STORE);
        Files.createDirectories(trust.getParent());
        List<String> command = ForkedJvm.java();
        command.addAll(List.of(
                "-Djava.security.properties=" + TestFiles.write(folder.resolve("java.security"), SECURITY),
                "-Djavax.net.ssl.trustStore=" + TestFiles.write(trust, TestFiles.trustStore("JKS", jvmsCa)),
                "-Djavax.net.ssl.trustStoreType=JKS",
                "-Djavax.net.ssl.trustStorePassword=" + TestFiles.PASSWORD,
                "-Djavax.net.ssl.keyStore="
                        + TestFiles.writeKeys(folder.resolve("platform.p12"), jvmsCa.localhost("platform")),
                "-Djavax.net.ssl.keyStoreType=PKCS12",
                "-Djavax.net.ssl.keyStorePassword=" + TestFiles.PASSWORD,
                "-Dhttps.protocols=TLSv1,TLSv1.1,TLSv1.2",
                "-Dhttps.cipherSuites=" + SUITES,
                "-Djdk.tls.client.protocols=TLSv1.2",
                "-Djdk.tls.server.protocols=TLSv1.2",
                "-Djdk.tls.client.cipherSuites=" + SUITES,
                "-Djdk.tls.server.cipherSuites=" + SUITES,
                "-Djdk.tls.namedGroups=secp256r1,secp384r1",
                "-Djdk.tls.ephemeralDHKeySize=2048",
                "-Djdk.tls.rejectClientInitiatedRenegotiation=true",
                "-Dhttp.proxyHost=127.0.0.1",
                "-Dhttp.proxyPort=" + proxyPort,
                "-Dhttps.proxyHost=127.0.0.1",
                "-Dhttps.proxyPort=" + proxyPort,
                "-Dhttp.nonProxyHosts="));
        arguments.stream().filter(word -> word.startsWith("-D")).forEach(command::add);
        command.add("-jar");
        command.add(ExecutableJar.write(folder.resolve("app.jar"), application).toString());
        arguments.stream().filter(word -> !word.startsWith("-D")).forEach(command::add);
        Path output = folder.resolve("application.log");
        return new ProductionJvm(
                new ProcessBuilder(command)
                        .directory(folder.toFile())
                        .redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start(),
                output);
    }

    /** For the application to call, so that no test passes because the platform's settings had no effect. */
    public static void assertInside() throws GeneralSecurityException {
        assertThat(TlsContext.class.getResource("TlsContext.class")).asString().startsWith("jar:nested:");
        assertThat(Security.getProperty("jdk.tls.disabledAlgorithms")).contains(BANNED_SUITE);
        SSLContext plain = SSLContext.getInstance("TLS");
        plain.init(null, null, null);
        assertThat(plain.getDefaultSSLParameters().getProtocols()).containsExactly("TLSv1.2");
    }

    public String log() {
        return Unchecked.get(() -> Files.readString(output));
    }

    @Override
    public void close() throws InterruptedException {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().waitFor();
    }
}
