package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.Text;
import dev.jsse.internal.trust.ocsp.OcspAnswer.Status;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One responder's URL. After a timeout it is not asked for a while, which doubles until it answers again. */
final class Responder {

    /** One request to one responder. */
    interface Request {
        OcspAnswer send(String url, Duration timeout) throws IOException;
    }

    private static final long FIRST_PAUSE = TimeUnit.SECONDS.toNanos(10);
    private static final long LONGEST_PAUSE = TimeUnit.MINUTES.toNanos(1);

    private final String url;
    private long lastAnswer = System.nanoTime() - 1;
    private long pausedAt;
    private long pause;

    Responder(String url) {
        this.url = url;
    }

    OcspAnswer ask(Request request, Duration timeout) {
        if (isPaused()) {
            return paused();
        }
        long start = System.nanoTime();
        try {
            OcspAnswer answer = request.send(url, timeout);
            answered();
            return answer;
        } catch (IOException e) {
            // Other failures cost no wait, and a pause would only prolong them.
            if (e instanceof SocketTimeoutException) {
                timedOut(start);
            }
            return OcspAnswer.failed(Status.UNAVAILABLE, "asking " + this + " failed with " + Text.printable(e), e);
        }
    }

    synchronized boolean isPaused() {
        return pause > 0 && System.nanoTime() - pausedAt < pause;
    }

    OcspAnswer paused() {
        return OcspAnswer.failed(Status.UNAVAILABLE, this + " has timed out, and is not asked for a while", null);
    }

    synchronized boolean hasAnsweredSince(long nanoTime) {
        return lastAnswer - nanoTime >= 0;
    }

    private synchronized void answered() {
        lastAnswer = System.nanoTime();
        pause = 0;
    }

    /** A responder that has answered others meanwhile is not dead. */
    private synchronized void timedOut(long start) {
        if (!hasAnsweredSince(start) && !isPaused()) {
            pausedAt = System.nanoTime();
            pause = Math.max(FIRST_PAUSE, Math.min(2 * pause, LONGEST_PAUSE));
        }
    }

    @Override
    public String toString() {
        return Text.printable(Text.urlWithoutSecrets(url));
    }
}
