package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.ProductionJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The first call from an executable jar, on the common pool, whose class loader sees only the jar's launcher. A
 * subclass has a main method that calls {@link #callOnCommonPool}.
 */
@Tag("slow")
public abstract class CommonPoolContract extends ClientTest {

    /** Turns the component on, and points its client at the port. */
    protected abstract void configure(int port);

    @Test
    @Timeout(200)
    void theFirstCallPresentsOurCertificate() throws Exception {
        TlsTerminator front = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        configure(front.port());
        List<String> arguments = new ArrayList<>(List.of("-Djava.util.concurrent.ForkJoinPool.common.parallelism=3"));
        properties.forEach((key, value) -> arguments.add("-D" + key + "=" + value));
        try (Proxies proxy = new Proxies();
                ProductionJvm jvm = ProductionJvm.start(folder, FOREIGN_CA, proxy.port(), getClass(), arguments)) {
            assertThat(jvm.process().waitFor()).as(jvm::log).isZero();
            assertThat(front.visits())
                    .as(jvm::log)
                    .extracting(TlsTerminator.Visit::client)
                    .containsOnly("alice");
        }
    }

    /** The server hangs up after the handshake, so the call is expected to fail. */
    protected static void callOnCommonPool(String bootParts, Function<App, Runnable> client) throws Exception {
        ProductionJvm.assertInside();
        App app = new App(Map.of()).autoConfigure(bootParts);
        app.refresh();
        Runnable call = client.apply(app);
        CompletableFuture<ClassLoader> done = new CompletableFuture<>();
        ForkJoinPool.commonPool().execute(() -> {
            try {
                call.run();
            } catch (RuntimeException | LinkageError e) {
                e.printStackTrace();
            }
            done.complete(Thread.currentThread().getContextClassLoader());
        });
        System.exit(done.get() == ClassLoader.getSystemClassLoader() ? 0 : 1);
    }
}
