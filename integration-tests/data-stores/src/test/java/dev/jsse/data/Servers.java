package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Daemon;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.function.Supplier;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Debian's servers, each started once, when a test first asks for its port. All show {@link ClientTest#SERVER}. The
 * databases admit "anyone" with or without TLS, and "alice" only with her certificate.
 */
final class Servers {

    /** It won't run as root, and wants to own its key. */
    private static final String AS_POSTGRES = """
            set -e
            bin=$(ls -d /usr/lib/postgresql/*/bin | tail -n 1)
            as=
            if [ "$(id -u)" = 0 ]; then
              chown -R postgres .
              as='setpriv --reuid=postgres --regid=postgres --clear-groups'
            fi
            """;

    static final Supplier<Integer> POSTGRES = SingletonSupplier.of(() -> {
        int port = start(AS_POSTGRES + """
                chmod 600 server.key
                $as $bin/initdb -D data -U anyone --no-sync --locale=C -E UTF8
                printf 'host all anyone 127.0.0.1/32 trust\\nhostssl all alice 127.0.0.1/32 cert\\n' >data/pg_hba.conf
                echo 'create role alice login superuser' | $as $bin/postgres --single -D data postgres
                exec $as $bin/postgres -D data -p PORT -h 127.0.0.1 -k '' -F -c ssl=on \\
                  -c ssl_cert_file=FOLDER/server.crt -c ssl_key_file=FOLDER/server.key -c ssl_ca_file=FOLDER/clients.crt
                """, AS_POSTGRES + "$as $bin/pg_ctl stop -D data -m immediate");
        awaitDatabase("jdbc:postgresql://localhost:" + port + "/postgres?user=anyone&sslmode=disable");
        return port;
    });

    static final Supplier<Integer> MARIADB = SingletonSupplier.of(() -> {
        int port = start("""
                set -e
                small='--innodb-log-file-size=4M --innodb-buffer-pool-size=8M --innodb-flush-method=nosync'
                mariadb-install-db --no-defaults --datadir=FOLDER/data --user="$(id -un)" --skip-test-db $small
                cat >users.sql <<END
                create user anyone;
                create user alice require subject '/CN=alice';
                END
                exec /usr/sbin/mariadbd --no-defaults --datadir=FOLDER/data --user="$(id -un)" $small --port=PORT \
                  --bind-address=127.0.0.1 --socket=FOLDER/socket --skip-name-resolve --max-connections=1000 \
                  --init-file=FOLDER/users.sql --ssl-cert=FOLDER/server.crt --ssl-key=FOLDER/server.key \
                  --ssl-ca=FOLDER/clients.crt
                """, "");
        awaitDatabase("jdbc:mariadb://localhost:" + port + "/?user=anyone&sslMode=disable");
        return port;
    });

    static final Supplier<Integer> REDIS =
            SingletonSupplier.of(() -> start("exec redis-server --bind 127.0.0.1 --port PORT --save ''", ""));

    /** It speaks only TLS, and requires a certificate. */
    static final Supplier<Integer> REDIS_TLS = SingletonSupplier.of(() -> redisWithTls(""));

    private Servers() {}

    static int redisWithTls(String options) {
        return start("""
                cat >redis.conf <<END
                bind 127.0.0.1
                port 0
                tls-port PORT
                tls-cert-file FOLDER/server.crt
                tls-key-file FOLDER/server.key
                tls-ca-cert-file FOLDER/clients.crt
                tls-replication yes
                %s
                END
                exec redis-server redis.conf %s
                """.formatted(options, options.contains("sentinel") ? "--sentinel" : "--save ''"), "");
    }

    static int freePort() {
        return Unchecked.get(() -> {
            try (Loopback free = new Loopback()) {
                return free.port();
            }
        });
    }

    static int start(String script, String stopScript) {
        return Unchecked.get(() -> {
            Path folder = Files.createTempDirectory("jsse-server");
            Daemon daemon = new Daemon(folder, ClientTest.SERVER, ClientTest.CA);
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> Unchecked.get(() -> {
                        new ProcessBuilder("sh", "-c", stopScript)
                                .directory(folder.toFile())
                                .start()
                                .waitFor();
                        daemon.close();
                        return FileSystemUtils.deleteRecursively(folder);
                    })));
            return daemon.start(script, "sh").port;
        });
    }

    private static void awaitDatabase(String url) {
        await().atMost(Row.PATIENCE).ignoreExceptions().untilAsserted(() -> {
            try (var connection = DriverManager.getConnection(url)) {
                assertThat(connection.isValid(0)).isTrue();
            }
        });
    }
}
