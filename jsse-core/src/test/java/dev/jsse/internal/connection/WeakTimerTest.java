package dev.jsse.internal.connection;

import static org.awaitility.Awaitility.await;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class WeakTimerTest {

    @Test
    void itActsOnAnObjectThatIsStillHeld() {
        AtomicBoolean target = new AtomicBoolean();
        WeakTimer.schedule(Instant.now().minusSeconds(1), target, held -> held.set(true));
        await().untilTrue(target);
    }

    @Test
    void theTimerOfAnObjectThatWasCollectedGoesLongBeforeItIsDue() {
        WeakReference<Object> action = scheduleForAnAbandonedObject();
        await().atMost(Duration.ofSeconds(30)).until(() -> {
            System.gc();
            WeakTimer.schedule(Instant.now(), this, test -> {});
            return action.refersTo(null);
        });
    }

    private static WeakReference<Object> scheduleForAnAbandonedObject() {
        List<Object> seen = new ArrayList<>();
        Consumer<Object> action = seen::add;
        WeakTimer.schedule(Instant.now().plus(Duration.ofDays(7)), new Object(), action);
        return new WeakReference<>(action);
    }
}
