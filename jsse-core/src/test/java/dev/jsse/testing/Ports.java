package dev.jsse.testing;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** For a server whose port another must know before it starts. */
public final class Ports {

    /** Below those that the system hands out, so that no client's socket takes one meanwhile. */
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(20_000, 30_000));

    private Ports() {}

    public static int free() {
        while (true) {
            try (ServerSocket socket = new ServerSocket(NEXT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (java.io.IOException taken) {
                if (NEXT.get() > 32_000) {
                    throw new IllegalStateException("No port is free", taken);
                }
            }
        }
    }
}
