package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.CipherSuitesParameters;
import dev.jsse.ClientAuthentication;
import dev.jsse.FilterParameters;
import dev.jsse.SSLContextClientParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.SecureSocketProtocolsParameters;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/** One configuration, far from every default, written in each of the four ways. */
class SameHandshakeTest {

    private static final String SUITE = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    private static final String CLIENT_SUITE = "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256";

    private static final String XML = """
            <jsse:sslContextParameters id="sslContextParameters" certAlias="green" sessionTimeout="5m">
              <jsse:serverParameters clientAuthentication="{{xmltests.clients:REQUIRE}}">
                <jsse:cipherSuites><jsse:cipherSuite>%s</jsse:cipherSuite></jsse:cipherSuites>
                <jsse:allowedPeers><jsse:allowedPeer>localhost</jsse:allowedPeer></jsse:allowedPeers>
              </jsse:serverParameters>
              <jsse:clientParameters>
                <jsse:cipherSuitesFilter>
                  <jsse:exclude>.*AES.*</jsse:exclude>
                  <jsse:include>TLS_ECDHE_ECDSA_.*_SHA256</jsse:include>
                </jsse:cipherSuitesFilter>
                <jsse:sniHostNames><jsse:sniHostName>api.example.test</jsse:sniHostName></jsse:sniHostNames>
              </jsse:clientParameters>
              <jsse:secureSocketProtocols>
                <jsse:secureSocketProtocol>TLSv1.2</jsse:secureSocketProtocol>
              </jsse:secureSocketProtocols>
              <jsse:keyManagers><jsse:keyStore resource="/keys.p12" password="changeit"/></jsse:keyManagers>
              <jsse:trustManagers><jsse:keyStore resource="/ca.pem"/></jsse:trustManagers>
            </jsse:sslContextParameters>
            """.formatted(SUITE);

    private static final String YAML = """
            ssl.config:
              cert-alias: green
              session-timeout: 5m
              server-parameters:
                client-authentication: "{{xmltests.clients:REQUIRE}}"
                cipher-suites: [%s]
                allowed-peers: [localhost]
              client-parameters:
                cipher-suites-filter: { include: [TLS_ECDHE_ECDSA_.*_SHA256], exclude: [.*AES.*] }
                sni-host-names: [api.example.test]
              secure-socket-protocols: [TLSv1.2]
              key-managers.key-store: { resource: /keys.p12, password: changeit }
              trust-managers.key-store.resource: /ca.pem
            """.formatted(SUITE);

    private static final TestCertificate API =
            Pki.CA.issue("api").names("api.example.test").build();

    @TempDir
    Path dir;

    @TempDir
    Path storage;

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    @Test
    @SuppressWarnings("try")
    void yamlSpringXmlBlueprintAndJavaAgree() throws Exception {
        Pki.write(dir);
        Map<String, List<String>> seen = new LinkedHashMap<>();
        // Before the folder is on any class path, so that the key store can only come from the bundle.
        try (Osgi osgi = new Osgi(storage, Osgi.ARIES)) {
            seen.put("Blueprint", observe(osgi.start(dir, XML)));
        }
        TestFiles.write(dir.resolve("application.yaml"), YAML);
        try (ClassPathFolder classPath = new ClassPathFolder(dir);
                ConfigurableApplicationContext boot = new SpringApplicationBuilder(Application.class)
                        .web(WebApplicationType.NONE)
                        .run()) {
            seen.put("YAML", observe(boot::getBean));
            seen.put("Spring XML", observe(SpringFiles.start(dir, XML, true, Map.of())));
            seen.put("Java", observe(id -> inJava()));
        }

        assertThat(seen)
                .hasSize(4)
                .allSatisfy((way, handshakes) -> assertThat(handshakes)
                        .as(way)
                        .containsExactly(
                                "TLSv1.2 " + SUITE + " green blue []",
                                "refused",
                                "refused",
                                "refused",
                                "TLSv1.2 " + CLIENT_SUITE + " api green [api.example.test]",
                                "refused",
                                "300 seconds"));
    }

    private static SSLContextParameters inJava() {
        SSLContextParameters tls =
                TestFiles.parameters(TestFiles.store("/keys.p12", "changeit"), TestFiles.store("/ca.pem", null));
        tls.setCertAlias("green");
        tls.setSessionTimeout(Duration.ofMinutes(5));
        SSLContextServerParameters server = tls.getServerParameters();
        server.setClientAuthentication(ClientAuthentication.REQUIRE);
        server.setCipherSuites(new CipherSuitesParameters());
        server.getCipherSuites().getCipherSuite().add(SUITE);
        server.getAllowedPeers().add("localhost");
        SSLContextClientParameters client = tls.getClientParameters();
        client.setCipherSuitesFilter(new FilterParameters());
        client.getCipherSuitesFilter().getInclude().add("TLS_ECDHE_ECDSA_.*_SHA256");
        client.getCipherSuitesFilter().getExclude().add(".*AES.*");
        client.getSniHostNames().add("api.example.test");
        tls.setSecureSocketProtocols(new SecureSocketProtocolsParameters());
        tls.getSecureSocketProtocols().getSecureSocketProtocol().add("TLSv1.2");
        return tls;
    }

    /** The server against a good, an anonymous, an untrusted and an unlisted client; the client against two servers. */
    private static List<String> observe(Beans beans) {
        SSLContext server = beans.server("sslContextParameters");
        SSLContext client = beans.client("sslContextParameters");
        return List.of(
                outcome(peer(Pki.BLUE), server),
                outcome(peer(null), server),
                outcome(peer(Pki.STRANGER), server),
                outcome(peer(API), server),
                outcome(client, peer(API)),
                outcome(client, peer(Pki.STRANGER)),
                server.getServerSessionContext().getSessionTimeout() + " seconds");
    }

    private static SSLContext peer(TestCertificate identity) {
        return PlainJsse.context(identity, Pki.CA);
    }

    private static String outcome(SSLContext client, SSLContext server) {
        SSLEngine serving = server.createSSLEngine();
        if (!serving.getNeedClientAuth()) {
            // Shows which certificate a client would present. A client without one still gets in.
            serving.setWantClientAuth(true);
        }
        try {
            Handshake done = Handshake.between(client.createSSLEngine("127.0.0.1", 443), serving);
            List<String> requested = ((ExtendedSSLSession) serving.getSession())
                    .getRequestedServerNames().stream()
                            .map(name -> ((SNIHostName) name).getAsciiName())
                            .toList();
            return String.join(
                    " ", done.protocol(), done.suite(), done.serverName(), done.clientName(), requested.toString());
        } catch (SSLPeerUnverifiedException e) {
            return "admitted with no certificate";
        } catch (SSLException e) {
            return "refused";
        }
    }
}
