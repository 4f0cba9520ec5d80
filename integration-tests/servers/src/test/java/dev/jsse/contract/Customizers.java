package dev.jsse.contract;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.testing.PlainJsse;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.undertow.Undertow;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.ProtocolHandler;
import org.apache.coyote.http11.AbstractHttp11Protocol;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.eclipse.jetty.server.ProxyConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.xnio.Options;
import org.xnio.Sequence;
import org.xnio.SslClientAuthMode;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.server.HttpServer;

/** What applications do to a server's factory, in each server's own terms. A JVM has the classes of one server. */
interface Customizers {

    static Customizers of(ServerVariant pair) {
        return switch (pair.server()) {
            case "tomcat" -> new OfTomcat();
            case "jetty" -> new OfJetty();
            case "netty" -> new OfNetty();
            default -> new OfUndertow();
        };
    }

    /** The word by which an error names {@link #demandCertificates}. */
    String demand();

    void demandCertificates(Object factory);

    /** Changes something that is not TLS, and runs the proof. */
    void tune(Object factory, Runnable proof);

    /** Other ways to set TLS, each under the words by which an error names it. */
    Map<String, Consumer<Object>> others();

    /** Adds a plain port, where the server can have one. */
    boolean addPlainPort(Object factory);

    /** The factory's setter that replaces all customizers. */
    String setter(ServerVariant pair);

    final class OfTomcat implements Customizers {

        static void add(Object factory, Consumer<Connector> change) {
            BootVersions.addCustomizer(factory, "addConnectorCustomizers", Connector.class, connector -> {
                change.accept(connector);
                return connector;
            });
        }

        private static Consumer<Object> host(Consumer<SSLHostConfig> change) {
            return factory -> add(factory, connector -> change.accept(connector.findSslHostConfigs()[0]));
        }

        @Override
        public String demand() {
            return "setCertificateVerification";
        }

        @Override
        public void demandCertificates(Object factory) {
            host(host -> host.setCertificateVerification("required")).accept(factory);
        }

        @Override
        public void tune(Object factory, Runnable proof) {
            add(factory, connector -> {
                connector.setMaxPostSize(1000);
                proof.run();
            });
        }

        @Override
        public Map<String, Consumer<Object>> others() {
            SSLHostConfig other = new SSLHostConfig();
            other.setHostName("other.test");
            return Map.of(
                    "setProtocols",
                    host(host -> host.setProtocols("TLSv1.3")),
                    "setTruststoreFile",
                    host(host -> host.setTruststoreFile("other.p12")),
                    "setCertificateRevocationListFile",
                    host(host -> host.setCertificateRevocationListFile("a.crl")),
                    "(addSslHostConfig)",
                    factory -> add(factory, connector -> connector.addSslHostConfig(other)),
                    "setSSLEnabled",
                    factory -> add(
                            factory,
                            connector ->
                                    ((AbstractHttp11Protocol<?>) connector.getProtocolHandler()).setSSLEnabled(false)),
                    "TomcatProtocolHandlerCustomizer",
                    factory -> BootVersions.addCustomizer(
                            factory, "addProtocolHandlerCustomizers", ProtocolHandler.class, protocol -> {
                                protocol.addSslHostConfig(new SSLHostConfig());
                                return protocol;
                            }));
        }

        @Override
        public boolean addPlainPort(Object factory) {
            Connector plain = new Connector();
            plain.setPort(0);
            plain.setProperty("address", "127.0.0.1");
            BootVersions.set(
                    factory,
                    BootVersions.has(factory, "getAdditionalConnectors")
                            ? "addAdditionalConnectors"
                            : "addAdditionalTomcatConnectors",
                    new Connector[] {plain});
            return true;
        }

        @Override
        public String setter(ServerVariant pair) {
            return pair.boot().startsWith("4") ? "setConnectorCustomizers" : "setTomcatConnectorCustomizers";
        }
    }

    final class OfJetty implements Customizers {

        static void acceptProxyHeaders(Object factory) {
            add(
                    factory,
                    server -> ((ServerConnector) server.getConnectors()[0])
                            .addFirstConnectionFactory(new ProxyConnectionFactory()));
        }

        private static void add(Object factory, Consumer<Server> change) {
            BootVersions.addCustomizer(factory, "addServerCustomizers", Server.class, server -> {
                change.accept(server);
                return server;
            });
        }

        private static Consumer<Object> ssl(Consumer<SslContextFactory.Server> change) {
            return factory -> add(
                    factory,
                    server -> change.accept(server.getConnectors()[0]
                            .getConnectionFactory(SslConnectionFactory.class)
                            .getSslContextFactory()));
        }

        private static ServerConnector plain(Server server) {
            ServerConnector plain = new ServerConnector(server);
            plain.setHost("127.0.0.1");
            return plain;
        }

        @Override
        public String demand() {
            return "setNeedClientAuth";
        }

        @Override
        public void demandCertificates(Object factory) {
            ssl(ssl -> ssl.setNeedClientAuth(true)).accept(factory);
        }

        @Override
        public void tune(Object factory, Runnable proof) {
            ssl(ssl -> {
                        ssl.setRenegotiationAllowed(false);
                        proof.run();
                    })
                    .accept(factory);
        }

        @Override
        public Map<String, Consumer<Object>> others() {
            return Map.of(
                    "setExcludeProtocols", ssl(ssl -> ssl.addExcludeProtocols("TLSv1.2")),
                    "setSslContext", ssl(ssl -> ssl.setSslContext(PlainJsse.context(null, ServerContract.CA))),
                    "setCrlPath", ssl(ssl -> ssl.setCrlPath("a.crl")),
                    "first connection factory",
                            factory -> add(
                                    factory,
                                    server -> ((ServerConnector) server.getConnectors()[0])
                                            .setDefaultProtocol("HTTP/1.1")),
                    "replaced the connector",
                            factory -> add(
                                    factory, server -> server.setConnectors(new ServerConnector[] {plain(server)})));
        }

        @Override
        public boolean addPlainPort(Object factory) {
            add(factory, server -> server.addConnector(plain(server)));
            return true;
        }

        @Override
        public String setter(ServerVariant pair) {
            return "setServerCustomizers";
        }
    }

    final class OfNetty implements Customizers {

        static void add(Object factory, UnaryOperator<HttpServer> change) {
            BootVersions.addCustomizer(factory, "addServerCustomizers", HttpServer.class, change);
        }

        @Override
        public String demand() {
            return "(secure)";
        }

        @Override
        @SuppressWarnings("deprecation")
        public void demandCertificates(Object factory) {
            add(
                    factory,
                    server -> server.secure(spec -> spec.sslContext(new JdkSslContext(
                            PlainJsse.context(ServerContract.SERVER, ServerContract.CA), false, ClientAuth.REQUIRE))));
        }

        @Override
        public void tune(Object factory, Runnable proof) {
            add(factory, server -> {
                proof.run();
                return server.protocol(HttpProtocol.HTTP11, HttpProtocol.H2);
            });
        }

        @Override
        public Map<String, Consumer<Object>> others() {
            return Map.of("noSSL", factory -> add(factory, HttpServer::noSSL));
        }

        @Override
        public boolean addPlainPort(Object factory) {
            return false;
        }

        @Override
        public String setter(ServerVariant pair) {
            return "setServerCustomizers";
        }
    }

    final class OfUndertow implements Customizers {

        private static void add(Object factory, UnaryOperator<Undertow.Builder> change) {
            BootVersions.addCustomizer(factory, "addBuilderCustomizers", Undertow.Builder.class, change);
        }

        @Override
        public String demand() {
            return "SSL_CLIENT_AUTH_MODE";
        }

        @Override
        public void demandCertificates(Object factory) {
            add(factory, builder -> builder.setSocketOption(Options.SSL_CLIENT_AUTH_MODE, SslClientAuthMode.REQUIRED));
        }

        @Override
        public void tune(Object factory, Runnable proof) {
            add(factory, builder -> {
                proof.run();
                return builder.setSocketOption(Options.BACKLOG, 10);
            });
        }

        @Override
        public Map<String, Consumer<Object>> others() {
            return Map.of(
                    "SSL_ENABLED_PROTOCOLS",
                    factory -> add(
                            factory,
                            builder -> builder.setSocketOption(Options.SSL_ENABLED_PROTOCOLS, Sequence.of("TLSv1.2"))));
        }

        @Override
        public boolean addPlainPort(Object factory) {
            add(factory, builder -> builder.addHttpListener(0, "127.0.0.1"));
            return true;
        }

        @Override
        public String setter(ServerVariant pair) {
            return "setBuilderCustomizers";
        }
    }
}
