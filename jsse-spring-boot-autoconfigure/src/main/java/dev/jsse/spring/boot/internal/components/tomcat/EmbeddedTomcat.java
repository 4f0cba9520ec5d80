package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.ProtocolHandler;
import org.apache.coyote.http11.AbstractHttp11Protocol;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.net.SSLUtil;
import org.apache.tomcat.util.net.jsse.JSSEImplementation;

/** Puts a context into Boot's Tomcat. */
public final class EmbeddedTomcat implements ServerHook<Connector> {

    /** Each either overrides the context, or is ignored because the context is given whole. */
    private static final List<String> HOST_SETTINGS = List.of(
            "CertificateVerification",
            "CertificateVerificationDepth",
            "Protocols",
            "Ciphers",
            "CipherSuites",
            "Groups",
            "TruststoreFile",
            "Truststore",
            "TrustManagerClassName",
            "CaCertificateFile",
            "CaCertificatePath",
            "CertificateRevocationListFile",
            "CertificateRevocationListPath",
            "RevocationEnabled",
            "OcspEnabled",
            "SessionTimeout",
            "OpenSslConf");

    private static final List<String> CERTIFICATE_SETTINGS = List.of(
            "SslContext",
            "CertificateKeystoreFile",
            "CertificateKeystore",
            "CertificateKeyManager",
            "CertificateKeyAlias",
            "CertificateFile",
            "CertificateKeyFile");

    private final ServerTls tls;
    private boolean inUse;

    public EmbeddedTomcat(Object factory, ServerTls tls) {
        this.tls = tls;
        // These run before Boot sets up HTTPS, which would overwrite what they did.
        BootVersions.addCustomizer(factory, "addProtocolHandlerCustomizers", ProtocolHandler.class, protocol -> {
            if (protocol.findSslHostConfigs().length > 0) {
                throw tls.conflict("A TomcatProtocolHandlerCustomizer (addSslHostConfig)");
            }
            return protocol;
        });
    }

    @Override
    public void first(Connector connector, SettingsSnapshot settings) {
        AbstractHttp11Protocol<?> protocol = (AbstractHttp11Protocol<?>) connector.getProtocolHandler();
        SSLHostConfig host = hostConfig(protocol, tls.side());
        SSLHostConfigCertificate certificate = host.getCertificates().iterator().next();
        protocol.addSslHostConfig(host, true);
        settings.watch("setSSLEnabled", protocol::isSSLEnabled)
                .watch("addSslHostConfig", protocol::findSslHostConfigs)
                .watch("setDefaultSSLHostConfigName", protocol::getDefaultSSLHostConfigName)
                .watch("addCertificate", host::getCertificates)
                .watch(SSLHostConfig.class, host, HOST_SETTINGS)
                .watch(SSLHostConfigCertificate.class, certificate, CERTIFICATE_SETTINGS);
        connector.addLifecycleListener(event -> {
            if (event.getType().equals(Lifecycle.BEFORE_INIT_EVENT) && connector.getService() != null) {
                inUse = true;
                Stream.of(connector.getService().findConnectors())
                        .filter(other -> !other.equals(connector))
                        .forEach(other -> tls.warnNotReached("the application's connector on port " + other.getPort()));
            }
        });
    }

    @Override
    public Connector last(Connector connector) {
        // Where Tomcat Native is installed, Tomcat would otherwise choose OpenSSL.
        // The setter's class differs between Tomcat 10 and 11, so it goes by name.
        String jsse = JSSEImplementation.class.getName();
        if (connector.getProperty("sslImplementationName") instanceof String chosen && !chosen.equals(jsse)) {
            tls.warnReplaced("a customizer's sslImplementationName: Tomcat is always on JSSE");
        }
        connector.setProperty("sslImplementationName", jsse);
        return connector;
    }

    @Override
    public Optional<String> changeBeforeStart(Connector connector) {
        return inUse ? Optional.empty() : Optional.of("a connector in place of Boot's");
    }

    private static SSLHostConfig hostConfig(AbstractHttp11Protocol<?> protocol, TlsSide side) {
        SSLHostConfig config = new ExactHostConfig(side);
        config.setHostName(protocol.getDefaultSSLHostConfigName());
        config.setHonorCipherOrder(true);
        config.setCertificateVerification(
                switch (side.clientAuthentication()) {
                    case NONE -> "none";
                    case WANT -> "optional";
                    case REQUIRE -> "required";
                });
        SSLHostConfigCertificate certificate =
                new SSLHostConfigCertificate(config, SSLHostConfigCertificate.Type.UNDEFINED);
        certificate.setSslContext(SSLUtil.createSSLContext(
                FailedConnections.context(side, protocol),
                (X509KeyManager) side.keyManagerFactory().getKeyManagers()[0],
                (X509TrustManager) side.trustManagerFactory().getTrustManagers()[0]));
        certificate.setCertificateKeystoreFile("(held by its TLS context)");
        // These default to javax.net.ssl.*. Tomcat's getters would then open the JVM's stores anew on each call, which
        // looks like a change by the application.
        config.setTruststoreFile(null);
        certificate.setCertificateKeystoreType("PKCS12");
        certificate.setCertificateKeystoreProvider(null);
        config.addCertificate(certificate);
        return config;
    }

    /** Tomcat sets these lists on each engine. Given as text, they would go through its OpenSSL syntax and filters. */
    private static final class ExactHostConfig extends SSLHostConfig {

        private static final long serialVersionUID = 1L;

        private final String[] suites;
        private final String[] protocols;

        ExactHostConfig(TlsSide side) {
            this.suites = side.cipherSuites().toArray(new String[0]);
            this.protocols = side.protocols().toArray(new String[0]);
        }

        @Override
        public String[] getEnabledCiphers() {
            return suites.clone();
        }

        @Override
        public String[] getEnabledProtocols() {
            return protocols.clone();
        }
    }
}
