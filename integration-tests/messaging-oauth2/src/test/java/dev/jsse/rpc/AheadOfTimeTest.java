package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.OwnJvm;
import dev.jsse.kit.TlsTerminator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;

/** Generated bean definitions say less of where a bean comes from, and can't hold a proxy. */
@Tag("slow")
class AheadOfTimeTest extends ClientTest {

    private static final String OAUTH2 = "spring.security.oauth2.";

    @Test
    void theComponentsSecureAnApplicationThatWasBuiltAheadOfTime() throws Exception {
        List.of("oauth2", "okhttp", "kafka", "rabbitmq", "rsocket").forEach(this::turnOn);
        TlsTerminator front = front(Issuer.WIRE, SERVER);
        String issuer = at(front.port()).toString();
        properties.put(OAUTH2 + "resourceserver.jwt.issuer-uri", issuer);
        properties.put(OAUTH2 + "resourceserver.opaquetoken.introspection-uri", issuer + "/introspect");
        properties.put(OAUTH2 + "resourceserver.opaquetoken.client-id", "shop");
        properties.put(OAUTH2 + "resourceserver.opaquetoken.client-secret", "secret");
        properties.put(OAUTH2 + "client.provider.sso.issuer-uri", issuer);
        properties.put(OAUTH2 + "client.registration.sso.client-id", "shop");
        properties.put("token", Issuer.token(issuer));
        properties.put("page", issuer + "/page");
        // No broker is called.
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + front.port());
        properties.put("spring.rabbitmq.port", front.port());
        properties.put("spring.main.web-application-type", "reactive");
        properties.put("server.address", "127.0.0.1");
        properties.put("server.port", 0);
        properties.put("spring.autoconfigure.exclude", unwanted());
        Issuer.CALLS.clear();

        String log =
                new OwnJvm(this, System.getProperty("java.class.path")).runAheadOfTime(ManyClientsApplication.class);

        assertThat(Issuer.CALLS).contains("/.well-known/openid-configuration", "/keys", "/introspect", "/page");
        assertThat(front.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        assertThat(log).contains("kafka=SSL", "rabbitmq=dev.jsse.").doesNotContain("does not configure");
    }

    private static String unwanted() {
        return ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.matches("org\\.springframework\\..*\\.(Grpc|Amqp|Integration|RSocketSecurity)\\w+")
                        || name.matches(".*\\.cloud\\.(stream|function)\\..*"))
                .collect(Collectors.joining(","));
    }
}
