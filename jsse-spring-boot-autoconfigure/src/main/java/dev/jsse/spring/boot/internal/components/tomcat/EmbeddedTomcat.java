package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.TlsSide;
import dev.jsse.internal.context.Side;
import dev.jsse.spring.boot.internal.boot.BootLines;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.http11.AbstractHttp11Protocol;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.net.jsse.JSSEImplementation;

/** Puts a context into Boot's Tomcat. */
public final class EmbeddedTomcat {

    private EmbeddedTomcat() {}

    public static void secure(Object factory, TlsSide side) {
        BootLines.addCustomizer(factory, "addConnectorCustomizers", Connector.class, connector -> {
            AbstractHttp11Protocol<?> protocol = (AbstractHttp11Protocol<?>) connector.getProtocolHandler();
            // Where Tomcat Native is installed, Tomcat would otherwise choose OpenSSL.
            // The setter's class differs between Tomcat 10 and 11, so it goes by name.
            connector.setProperty("sslImplementationName", JSSEImplementation.class.getName());
            protocol.addSslHostConfig(hostConfig(protocol.getDefaultSSLHostConfigName(), side), true);
            return connector;
        });
    }

    private static SSLHostConfig hostConfig(String name, TlsSide side) {
        SSLHostConfig config = new ExactHostConfig(side);
        config.setHostName(name);
        config.setHonorCipherOrder(true);
        config.setCertificateVerification(
                switch (side.clientAuthentication()) {
                    case NONE -> "none";
                    case WANT -> "optional";
                    case REQUIRE -> "required";
                });
        SSLHostConfigCertificate certificate =
                new SSLHostConfigCertificate(config, SSLHostConfigCertificate.Type.UNDEFINED);
        certificate.setSslContext(new TomcatContext((Side) side));
        certificate.setCertificateKeystoreFile("(held by its TLS context)");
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
