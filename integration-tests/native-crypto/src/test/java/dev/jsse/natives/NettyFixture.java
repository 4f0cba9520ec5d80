package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.PeerRefusedException;
import dev.jsse.TlsListener;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.OpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.util.ReferenceCountUtil;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** Starts applications with the Netty component on, and makes engines of their beans. */
abstract class NettyFixture {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate FOREIGN_CA = TestCertificate.ca("Foreign CA");
    static final TestCertificate SERVER = CA.localhost("server");
    static final TestCertificate RSA_SERVER =
            CA.issue("rsa").names("localhost").rsa().build();
    static final TestCertificate ALICE = CA.issue("alice").build();
    static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");

    final Map<String, Object> properties = new HashMap<>();
    final List<PeerRefusedException> refusals = new ArrayList<>();
    private final List<SSLEngine> engines = new ArrayList<>();

    @TempDir
    Path folder;

    AnnotationConfigApplicationContext application;

    @BeforeEach
    void configure() {
        assumeTrue(OpenSsl.isAvailable(), "tcnative has no build for this platform");
        properties.put("ssl.native-crypto", "required");
        properties.put("ssl.component.netty.use-global-ssl-context-parameters", true);
        config("reload.enabled", false);
        config("key-managers.key-store.resource", keys(SERVER));
        config("key-managers.key-store.password", TestFiles.PASSWORD);
        config("trust-managers.key-store.resource", trust(CA));
    }

    @AfterEach
    void stop() {
        releaseEngines();
        if (application != null) {
            application.close();
        }
    }

    Path keys(TestCertificate... identities) {
        return TestFiles.writeKeys(folder.resolve("keys.p12"), identities);
    }

    Path trust(TestCertificate... authorities) {
        return TestFiles.writeTrust(folder.resolve("ca.pem"), authorities);
    }

    void config(String key, Object value) {
        properties.put("ssl.config." + key, value.toString());
    }

    void start() {
        application = new AnnotationConfigApplicationContext();
        application.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", properties));
        application.register(Application.class);
        application.refresh();
        application.getBean(TlsContexts.class).global().orElseThrow().addListener(new TlsListener() {
            @Override
            public void peerRefused(PeerRefusedException refusal) {
                refusals.add(refusal);
            }
        });
    }

    void reload() {
        assertThat(application.getBean(TlsContexts.class).global().orElseThrow().reload())
                .isTrue();
    }

    SslContext serverContext() {
        return application.getBean("nettyServerSslContext", SslContext.class);
    }

    SSLEngine anyServer() {
        return keep(serverContext().newEngine(ByteBufAllocator.DEFAULT));
    }

    SSLEngine anyClient(String host) {
        return keep(application
                .getBean("nettyClientSslContext", SslContext.class)
                .newEngine(ByteBufAllocator.DEFAULT, host, host == null ? -1 : 443));
    }

    SSLEngine nativeServer() {
        SSLEngine engine = anyServer();
        assertThat(engine).isInstanceOf(OpenSslEngine.class);
        return engine;
    }

    SSLEngine nativeClient(String host) {
        SSLEngine engine = anyClient(host);
        assertThat(engine).isInstanceOf(OpenSslEngine.class);
        return engine;
    }

    void releaseEngines() {
        engines.forEach(ReferenceCountUtil::release);
        engines.clear();
    }

    /** An engine of the JDK's for the other end. */
    static SSLEngine peer(SSLContext context, String protocol) {
        SSLEngine engine = context.createSSLEngine("localhost", 443);
        engine.setEnabledProtocols(new String[] {protocol});
        return engine;
    }

    private SSLEngine keep(SSLEngine engine) {
        engines.add(engine);
        return engine;
    }

    @EnableAutoConfiguration
    static class Application {}
}
