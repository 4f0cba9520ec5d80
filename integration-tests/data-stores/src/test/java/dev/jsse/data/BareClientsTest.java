package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import io.lettuce.core.RedisClient;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;

/** Clients that connect without Spring Data's factory or a context source. */
class BareClientsTest extends ClientTest {

    @Test
    void aLettuceClientStopsStartUpUnlessItIsExcepted() {
        assertNeedsException("redis", RedisClient.class, RedisClient::create);
    }

    @Test
    void anActiveDirectoryProviderStopsStartUpUnlessItIsExcepted() {
        assertNeedsException(
                "ldap",
                ActiveDirectoryLdapAuthenticationProvider.class,
                () -> new ActiveDirectoryLdapAuthenticationProvider("shop.test", "ldap://localhost"));
    }

    private <T> void assertNeedsException(String component, Class<T> type, Supplier<T> client) {
        Consumer<App> own = app -> app.registerBean("mine", type, client);
        assertStops(() -> start(component, App.NO_PARTS, own), component, "the bean 'mine'");
        properties.put("ssl.component." + component + ".except", "mine");
        assertThat(start(component, App.NO_PARTS, own).getBean("mine")).isInstanceOf(type);
    }
}
