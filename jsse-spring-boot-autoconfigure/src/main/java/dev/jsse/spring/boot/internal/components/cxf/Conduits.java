package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.TlsSide;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.SSLSession;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.cxf.transport.http.HTTPConduit;
import org.apache.cxf.transport.http.HTTPConduitConfigurer;
import org.apache.cxf.transport.https.SSLUtils;
import org.apache.cxf.ws.addressing.EndpointReferenceType;
import org.jspecify.annotations.Nullable;

/** Gives each new conduit the context, and then hands it to the application's own configurer. */
record Conduits(TlsSide side, @Nullable HTTPConduitConfigurer applications) implements HTTPConduitConfigurer {

    @Override
    public void configure(String name, @Nullable String address, HTTPConduit conduit) {
        TLSClientParameters tls = new TLSClientParameters();
        tls.setSslContext(side.sslContext());
        tls.setCipherSuites(side.cipherSuites());
        tls.setSecureSocketProtocol(onlyProtocol(side));
        tls.setHostnameVerifier(new HostCheck(side, SSLUtils.getHostnameVerifier(tls)));
        if (!isForHttps(address, conduit.getTarget()) || !keepsProtocols()) {
            // With a socket factory, CXF sends HTTPS requests through HttpsURLConnection, and sets no protocols.
            tls.setSSLSocketFactory(side.sslContext().getSocketFactory());
        }
        conduit.setTlsClientParameters(tls);
        if (applications != null) {
            applications.configure(name, address, conduit);
        }
    }

    /** Whether these are the parameters that a conduit was given here, with nothing changed. */
    static boolean areOurs(@Nullable TLSClientParameters tls, TlsSide side) {
        return tls != null
                && side.sslContext().equals(tls.getSslContext())
                && (tls.getSSLSocketFactory() == null
                        || tls.getSSLSocketFactory().equals(side.sslContext().getSocketFactory()))
                && !tls.isUseHttpsURLConnectionDefaultSslSocketFactory()
                && tls.getKeyManagers() == null
                && tls.getTrustManagers() == null
                && tls.getCertAlias() == null
                && side.cipherSuites().equals(tls.getCipherSuites())
                && tls.getCipherSuitesFilter() == null
                && Objects.equals(onlyProtocol(side), tls.getSecureSocketProtocol())
                && tls.getHostnameVerifier() instanceof HostCheck
                && !tls.isDisableCNCheck();
    }

    private static @Nullable String onlyProtocol(TlsSide side) {
        return side.protocols().size() == 1 ? side.protocols().get(0) : null;
    }

    /** CXF checks the host again after the handshake, and must agree with the context. */
    private record HostCheck(TlsSide side, HostnameVerifier standard) implements HostnameVerifier {

        @Override
        public boolean verify(String host, SSLSession session) {
            return !side.hostnameVerification()
                    || Stream.concat(side.sniHostNames().stream(), Stream.of(host))
                            .anyMatch(name -> standard.verify(name, session));
        }
    }

    /**
     * A JDK client that CXF makes for an http address has the JVM's trust, yet is used again for https by any conduit
     * with equal parameters. The target differs from the address where a request overrides the endpoint.
     */
    private static boolean isForHttps(@Nullable String address, @Nullable EndpointReferenceType target) {
        String actual = target == null || target.getAddress() == null
                ? address
                : target.getAddress().getValue();
        return Stream.of(address, actual).allMatch(url -> url != null && url.startsWith("https:"));
    }

    /** CXF enables either one protocol or a list of its own, whose old ones only the JVM's ban keeps off. */
    private boolean keepsProtocols() {
        List<String> banned = List.of(Objects.requireNonNullElse(Security.getProperty("jdk.tls.disabledAlgorithms"), "")
                .split("\\s*,\\s*"));
        return side.protocols().size() == 1
                || Stream.of(TLSClientParameters.getPreferredClientProtocols())
                        .filter(protocol -> !banned.contains(protocol))
                        .collect(Collectors.toSet())
                        .equals(Set.copyOf(side.protocols()));
    }
}
