package dev.jsse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HttpFetchTest {

    @ParameterizedTest
    @ValueSource(strings = {"X-Slow: ", "\r\n", "Content-Length: 900000\r\n\r\n"})
    void anAnswerSentAByteAtATimeEndsAtTheDeadlineAndItsConnectionIsClosed(String start) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            HttpURLConnection connection = (HttpURLConnection) URI.create("http://127.0.0.1:" + server.getLocalPort())
                    .toURL()
                    .openConnection();
            connection.connect();
            Socket peer = server.accept();
            peer.getOutputStream().write(("HTTP/1.1 200 OK\r\n" + start).getBytes(StandardCharsets.US_ASCII));
            CompletableFuture<Void> dripping = CompletableFuture.runAsync(() -> await().atMost(Duration.ofSeconds(30))
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> isClosedByClient(peer)));
            HttpFetch fetch = new HttpFetch(Duration.ofMillis(300), 1 << 20);

            assertThatThrownBy(() -> fetch.run(() -> {
                        fetch.closeOnFailure(connection::disconnect);
                        return fetch.read(connection);
                    }))
                    .isInstanceOf(SocketTimeoutException.class);
            dripping.join();
            peer.close();
        }
    }

    @Test
    void anInterruptEndsOnlyAnInterruptibleFetchAndIsKept() throws IOException {
        Thread caller = Thread.currentThread();
        caller.interrupt();
        String answer = new HttpFetch(Duration.ofMinutes(1), 1).run(() -> {
            await().until(() -> caller.getState() == Thread.State.TIMED_WAITING);
            return "whole";
        });
        assertThat(answer).isEqualTo("whole");

        assertThatThrownBy(() -> new HttpFetch(Duration.ofMinutes(1), 1).runInterruptibly(() -> {
                    new CountDownLatch(1).await();
                    return "never";
                }))
                .isExactlyInstanceOf(InterruptedIOException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    /** Sends one byte, and tells whether the client has closed the connection. */
    private static boolean isClosedByClient(Socket peer) {
        try {
            peer.getOutputStream().write('a');
            return false;
        } catch (IOException e) {
            return true;
        }
    }
}
