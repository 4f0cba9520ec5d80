package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A call in the background to a server that reads the client's hello, and then hangs up or stays silent. */
final class UnansweredCall extends Loopback {

    private final Thread caller;

    /** Returns once the hello has come. */
    UnansweredCall(WireProtocol wire, Row.Caller client, boolean hangsUp) throws InterruptedException {
        wire.backendPort();
        CountDownLatch hello = new CountDownLatch(1);
        serve(peer -> {
            wire.awaitTls(peer);
            if (peer.getInputStream().read(new byte[20_000]) > 0) {
                hello.countDown();
            }
            if (!hangsUp) {
                peer.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        });
        FutureTask<?> call = new FutureTask<>(() -> {
            client.call(ClientTest.at(port()));
            return null;
        });
        caller = new Thread(call, "unanswered-call");
        caller.setDaemon(true);
        caller.start();
        assertThat(hello.await(Row.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("the client's hello")
                .isTrue();
    }

    /** Gives the call a moment to fail by itself, and interrupts a client that keeps trying. */
    void stopCalling() throws InterruptedException {
        caller.join(300);
        caller.interrupt();
        caller.join(Row.PATIENCE.toMillis());
    }

    @Override
    public void close() throws IOException {
        super.close();
        Unchecked.get(() -> {
            stopCalling();
            return null;
        });
    }
}
