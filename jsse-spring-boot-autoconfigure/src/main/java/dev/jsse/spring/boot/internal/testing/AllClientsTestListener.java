package dev.jsse.spring.boot.internal.testing;

import dev.jsse.spring.boot.internal.jvm.AllClientsComponent;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Gives each test class the {@code all-clients} of its own application context, whichever others are cached. */
final class AllClientsTestListener implements TestExecutionListener, Ordered {

    /** Spring makes the listeners anew for each test class. */
    private final AtomicReference<@Nullable AllClientsComponent> inUse = new AtomicReference<>();

    /** Right after the listener that injects the test's fields, which has loaded the application context. */
    @Override
    public int getOrder() {
        return 2001;
    }

    @Override
    public void prepareTestInstance(TestContext test) {
        if (test.hasApplicationContext()) {
            use(componentOf(test.getApplicationContext()));
        }
    }

    /** The application context may have been replaced since, by {@code DirtiesContext}. */
    @Override
    public void beforeTestMethod(TestContext test) {
        prepareTestInstance(test);
    }

    @Override
    public void afterTestClass(TestContext test) {
        use(null);
    }

    private static @Nullable AllClientsComponent componentOf(ApplicationContext application) {
        return application.getBeanProvider(AllClientsComponent.class).getIfAvailable();
    }

    private void use(@Nullable AllClientsComponent next) {
        AllClientsComponent last = inUse.getAndSet(next);
        if (next != null && !next.equals(last)) {
            next.testClassStarted();
        }
        if (last != null && !last.equals(next)) {
            last.testClassEnded();
        }
    }
}
