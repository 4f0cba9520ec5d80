package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Daemon;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.data.redis.core.StringRedisTemplate;

/** A client that knows only Boot's bundles, against a server that requires a certificate. */
@Tag("debian")
class RedisTest extends ClientTest {

    @Test
    void lettuceWorksThroughTheGlobalClientBundle() throws IOException {
        properties.put("spring.data.redis.host", "localhost");
        properties.put("spring.data.redis.ssl.bundle", "global-client");
        properties.put(
                "spring.data.redis.port",
                closing(new Daemon(folder, SERVER, CA)).start("""
                        bind 127.0.0.1
                        port 0
                        save ""
                        tls-port PORT
                        tls-cert-file FOLDER/server.crt
                        tls-key-file FOLDER/server.key
                        tls-ca-cert-file FOLDER/clients.crt
                        tls-auth-clients yes
                        """, "/usr/bin/redis-server").port);
        StringRedisTemplate redis = redis();
        redis.opsForValue().set("greeting", "hello");
        assertThat(redis.opsForValue().get("greeting")).isEqualTo("hello");

        trust(FOREIGN_CA);
        assertThatThrownBy(() -> redis().hasKey("greeting")).hasStackTraceContaining("Refused the server");

        trust(CA);
        properties.remove("ssl.config.key-managers.key-store.resource");
        assertThatThrownBy(() -> redis().hasKey("greeting")).hasMessageContaining("Unable to connect");
    }

    private StringRedisTemplate redis() {
        App app = closing(new App(properties));
        app.autoConfigure("(Data)?Redis").refresh();
        return app.getBean(StringRedisTemplate.class);
    }
}
