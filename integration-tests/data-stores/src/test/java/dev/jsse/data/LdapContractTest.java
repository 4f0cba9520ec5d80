package dev.jsse.data;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.ldap.core.support.DefaultTlsDirContextAuthenticationStrategy;
import org.springframework.ldap.core.support.LdapContextSource;

/** The client contract for LDAPS and StartTLS. */
@Tag("slow")
class LdapContractTest extends ClientContract {

    /** A time limit makes JNDI ask for a socket that is not connected yet. */
    static Stream<Row> rows() {
        WireProtocol startTls = new WireProtocol() {
            @Override
            public int backendPort() {
                return LdapTest.WIRE.backendPort();
            }

            @Override
            public void awaitTls(Socket client) throws IOException {
                InputStream in = client.getInputStream();
                byte[] request = in.readNBytes(in.readNBytes(2)[1]);
                client.getOutputStream().write(new byte[] {0x30, 12, 2, 1, request[2], 0x78, 7, 10, 1, 0, 4, 0, 4, 0});
            }
        };
        Map<String, Object> limit = Map.of("com.sun.jndi.ldap.connect.timeout", "30000");
        return Stream.of(
                row("ldaps", LdapTest.WIRE, Map.of()),
                row("ldaps", LdapTest.WIRE, limit),
                row("ldap", startTls, Map.of()),
                row("ldap", startTls, limit));
    }

    private static Row row(String scheme, WireProtocol wire, Map<String, Object> environment) {
        return new Row(
                "ldap",
                scheme + " " + environment,
                wire,
                app -> DataStoreAssertions.onePerServer(server -> {
                    LdapContextSource source = LdapTest.source(scheme + "://" + server.getAuthority());
                    source.setBaseEnvironmentProperties(environment);
                    DataStoreAssertions.tlsFor(app, AbstractContextSource.class)
                            .ifPresentOrElse(tls -> tls.secure(source), () -> {
                                if (scheme.equals("ldap")) {
                                    source.setAuthenticationStrategy(new DefaultTlsDirContextAuthenticationStrategy());
                                }
                            });
                    source.setUserDn(LdapTest.ADMIN);
                    source.setPassword(LdapTest.PASSWORD);
                    source.afterPropertiesSet();
                    return () -> LdapTest.assertAnswers(source);
                }));
    }
}
